#!/bin/bash
# Uses an unpacked deb as a desktop would, with nothing installed: try-desktop.sh USR.
# It wants an empty HOME, and a display and a D-Bus session of its own.
set -euo pipefail
usr=$1
cd "$HOME"
mkdir bin Plums Figs
echo '{}' | tee {Plums,Figs}/tiddlywiki.info > /dev/null
# The desktop file finds the command on the PATH, and this one keeps Chromium from the network and the keyring.
cat > bin/rockpool <<'END'
#!/bin/sh
exec "$ROCKPOOL_USR/bin/rockpool" --disable-gpu --password-store=basic \
  --host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1' "$@"
END
chmod +x bin/rockpool
export ROCKPOOL_USR=$usr PATH=$HOME/bin:$PATH XDG_DATA_DIRS=$usr/share:/usr/share XDG_CURRENT_DESKTOP=GNOME

pid=
quit() {
  [ -z "$pid" ] || { kill "$pid"; timeout 60 tail --pid="$pid" -f /dev/null; }
  pid=
}
trap quit EXIT
fail() { echo "$1" >&2; exit 1; }
shows() {
  until pid=$(xdotool search --name "^$1 " getwindowpid 2> /dev/null); do
    ((SECONDS < 120)) || fail "No window shows $1 $2."
    sleep 0.2
  done
}
# A sandboxed page runs under a seccomp filter, in a PID namespace of its own.
has_sandboxed_page() {
  local process
  for process in $(pgrep -f -- "$usr/lib/rockpool/rockpool-app"); do
    [ "$(grep -scP '^(Seccomp:\t2|NSpid:\t\d+\t.+)$' "/proc/$process/status")" != 2 ] || return 0
  done
  return 1
}

for wiki in Plums Figs; do
  gio launch "$usr"/share/applications/*.desktop "$HOME/$wiki"
  shows $wiki 'from the desktop file'
done
has_sandboxed_page || fail "Chromium's sandbox is off."
xdg-open rockpool://Plums/
shows Plums 'for a link to the running app'
quit
xdg-open rockpool://Figs/
shows Figs 'for a link that starts the app'
! grep -s text/html .config/mimeapps.list || fail 'The app has made itself the one for HTML files.'

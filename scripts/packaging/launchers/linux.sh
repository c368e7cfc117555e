#!/bin/sh
# The `rockpool` of a Linux package. As root, or where its sandbox cannot start, Chromium stops before any of the app's
# code runs. So the choice between the app and a command is made here. Both replace this shell, and keep its signals.
self=$(readlink -f -- "$0") || exit 1
here=${self%/*}

run_command() {
  export ELECTRON_RUN_AS_NODE=1
  exec "$here/rockpool-app" "$here/resources/app.asar/dist/node/cli.js" "$@"
}

[ -n "$DISPLAY$WAYLAND_DISPLAY" ] || run_command "$@"

# A switch, a path or a link is the app's. A bare word may be a command, and if it is a folder the command opens it.
previous=
for word in "$@"; do
  if [ "$previous" != --data-dir ]; then
    case $word in
      --) break ;;
      --help | -h | --version | -V) run_command "$@" ;;
      -* | */*) ;;
      *) run_command "$@" ;;
    esac
  fi
  previous=$word
done

unset ELECTRON_RUN_AS_NODE
# Chromium refuses to run as root with its sandbox.
[ "$(id -u)" != 0 ] || set -- --no-sandbox "$@"
exec "$here/rockpool-app" "$@"

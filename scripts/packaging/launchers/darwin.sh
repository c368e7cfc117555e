#!/bin/sh
# The `rockpool` command of the macOS app. Unlike the app's own program, it can be linked into a folder on the PATH.
self=$(readlink -f -- "$0") || exit 1
contents=${self%/Resources/bin/*}
export ELECTRON_RUN_AS_NODE=1
exec "$contents/MacOS/rockpool" "$contents/Resources/app.asar/dist/node/cli.js" "$@"

#!/bin/sh
# See that WeasyPrint can load Pango. If it cannot, install Pango where that needs no password,
# or else stop with the command to run.
#
# usage: system-libraries.sh PYTHON
set -eu
python=$1

loads() { "$python" -c 'import weasyprint' >/dev/null 2>&1; }
has() { command -v "$1" >/dev/null 2>&1; }

loads && exit 0

if [ "$(id -u)" = 0 ]; then sudo=''; else sudo='sudo '; fi

if [ "$(uname -s)" = Darwin ]; then
    sudo=''
    install='brew install pango'
elif has apt-get; then
    packages='libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0'
    install="${sudo}apt-get update && ${sudo}apt-get install -y $packages"
elif has dnf; then
    install="${sudo}dnf install -y pango"
elif has zypper; then
    install="${sudo}zypper install -y libpango-1_0-0 libharfbuzz-subset0"
elif has pacman; then
    install="${sudo}pacman -S --noconfirm pango"
elif has apk; then
    install="${sudo}apk add pango harfbuzz-subset"
else
    echo "WeasyPrint needs Pango 1.44 or later. Install it, then run make again:" >&2
    echo "https://doc.courtbouillon.org/weasyprint/stable/first_steps.html" >&2
    exit 1
fi

if [ -z "$sudo" ] || sudo -n true 2>/dev/null; then
    echo "WeasyPrint needs Pango. Running: $install" >&2
    DEBIAN_FRONTEND=noninteractive sh -c "$install" </dev/null && loads && exit 0
    "$python" -c 'import weasyprint' 2>&1 | tail -n 1 >&2
fi

echo "WeasyPrint cannot load its system libraries. Run this, then run make again:" >&2
echo "    $install" >&2
if [ "$(uname -s)" = Darwin ]; then
    # shellcheck disable=SC2016 # printed for the user's own shell to expand
    echo 'If Pango is there already, use its Python: make -B PYTHON="$(brew --prefix)/bin/python3"' >&2
fi
exit 1

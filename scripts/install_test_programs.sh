#!/bin/sh
# Installs the programs that the tests run, where they are missing. Their makers publish no wheels.
set -eu

if command -v apt-get >/dev/null; then manager=apt-get
elif command -v dnf >/dev/null; then manager=dnf
elif command -v brew >/dev/null; then manager=brew
else manager=none
fi

missing="" packages=""
# A program, and then its package in apt-get, in dnf and in brew.
need() {
    if command -v "$1" >/dev/null; then return; fi
    missing="$missing $1"
    case $manager in
        apt-get) packages="$packages $2" ;;
        dnf) packages="$packages $3" ;;
        brew) packages="$packages $4" ;;
    esac
}

need git git git git
need soffice libreoffice-calc libreoffice-calc libreoffice
need cbc coinor-cbc coin-or-Cbc cbc
need glpsol glpk-utils glpk-utils glpk
if [ -z "${COOLSITE_CHROMIUM:-}" ]; then need chromium chromium chromium chromium; fi
if [ -z "$missing" ]; then exit 0; fi

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

echo "The tests need these programs:$missing"
case $manager in
    apt-get)
        as_root apt-get update -qq
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends $packages >/dev/null
        ;;
    dnf) as_root dnf install -y -q $packages ;;
    brew) brew install $packages ;;
    none)
        echo "This computer has none of apt-get, dnf and brew. Install them, and try again." >&2
        exit 1
        ;;
esac

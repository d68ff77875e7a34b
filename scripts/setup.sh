# Sourced by the other scripts. Each function returns at once when its work is already done.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
python=$venv/bin/python

desktop_packages=(
    libgl1 libegl1 libgl1-mesa-dri libglx-mesa0 libglib2.0-0 libdbus-1-3 libfontconfig1 fonts-dejavu-core
    libxkbcommon-x11-0 libxcb-{cursor0,icccm4,keysyms1,shape0,xkb1,image0,render-util0,xinerama0}
)

say() { echo "quatviz: $*" >&2; }
fail() { say "$@"; exit 2; }

# On Debian and its kin. Elsewhere, the app itself names any library that it lacks.
need_packages() {
    command -v dpkg-query >/dev/null || return 0
    local installed package missing=() as_root=()
    installed=$(dpkg-query -W -f='${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
    for package in "$@"; do
        # Newer releases add t64 to some names.
        grep -qxF -e "$package" -e "${package}t64" <<<"$installed" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "installing system packages with apt-get: ${missing[*]}"
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    {
        ${as_root[@]+"${as_root[@]}"} apt-get update -qq || true
        ${as_root[@]+"${as_root[@]}"} env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
    } >&2 || fail "that failed. As root, run: apt-get install ${missing[*]}"
}

# need_environment [EXTRA]: a virtual environment with quatviz, and that extra, installed in place.
need_environment() {
    local extra=${1:-} system_python=${PYTHON:-python3}
    local stamp=$venv/installed${extra:+-$extra} wanted
    wanted="$root $(cksum <"$root/pyproject.toml")"
    [ -x "$python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return 0

    if ! "$python" -m pip --version >/dev/null 2>&1; then
        "$system_python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
            fail "Python 3.11 or later is needed. Name one with PYTHON=/path/to/python."
        "$system_python" -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
        say "making a virtual environment in $venv"
        "$system_python" -m venv --clear "$venv"
    fi
    say "installing quatviz${extra:+ with its $extra tools} and its Python packages into $venv"
    "$python" -m pip install --quiet --disable-pip-version-check --editable "$root${extra:+[$extra]}" >&2 ||
        fail "pip could not install the packages. Its reason is above."
    echo "$wanted" >"$stamp"
}

has_display() { [ "$(uname)" != Linux ] || [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; }

# on_virtual_display WIDTHxHEIGHT COMMAND...
on_virtual_display() {
    local size=$1
    shift
    [ "$(uname)" = Linux ] || exec "$@"
    need_packages xvfb xauth
    command -v xvfb-run >/dev/null || fail "this needs xvfb-run. Install Xvfb with your system's package manager."
    exec env -u WAYLAND_DISPLAY QT_QPA_PLATFORM=xcb xvfb-run --auto-servernum --server-args="-screen 0 ${size}x24" "$@"
}

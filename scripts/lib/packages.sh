# shellcheck shell=sh
# Installs the Debian packages that a script needs. Set $root to the top of the checkout, then
# source this file.
: "${root:?must name the top of the checkout}"

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    else
        sudo "$@"
    fi
}

# listed_packages LIST...: the names in scripts/packages/LIST.txt, one a line.
listed_packages() (
    cd "$root/scripts/packages" || exit
    for list; do
        sed -e 's/ *#.*//' -e '/^$/d' "$list.txt" || exit
    done
)

# need_packages LIST...: installs those that are missing. Needs no root if none is.
need_packages() (
    wanted=$(listed_packages "$@") || exit
    if ! command -v apt-get >/dev/null; then
        printf 'This is not Debian. Assuming that the equivalents of these are installed:\n%s\n' \
            "$wanted" >&2
        exit 0
    fi
    installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n' |
        sed -n 's/^installed //p')
    missing=$(echo "$wanted" | grep -vxF "$installed" | sort -u | xargs)
    if [ -n "$missing" ]; then
        echo "Installing $missing" >&2
        # shellcheck disable=SC2086 # One word for each package.
        as_root "$root/scripts/lib/install-packages" $missing >&2
    fi
)

# need_node_modules: installs the tools that check the web page, as tests/web's lock file has them.
need_node_modules() (
    # A Node.js from elsewhere serves as well, and would conflict with Debian's.
    command -v npm >/dev/null || need_packages node || exit
    cd "$root/tests/web" || exit
    mkdir -p "$root/build"
    exec 9>"$root/build/node_modules.lock"
    flock 9
    cmp --silent package-lock.json node_modules/.installed && exit
    npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >&2 &&
        cp package-lock.json node_modules/.installed
)

# shellcheck shell=bash
# Sourced by the other scripts. Each need_* function finds a tool or installs it under $cache,
# and says how to install what it cannot.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${ACTLANG_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/actlang}
target=${CARGO_TARGET_DIR:-$root/target}
# Appended, so that the user's own tools come first.
export PATH="$PATH:$HOME/.cargo/bin:$cache/python/bin:$cache/cargo/bin"

fail() {
    echo "error: $*" >&2
    exit 1
}

# A version manager's shim is on PATH even where its tool is not installed.
works() {
    "$@" >/dev/null 2>&1
}

# need_debian COMMAND PACKAGE...
need_debian() {
    works command -v "$1" && return
    if [ "$(id -u)" = 0 ] && works command -v apt-get; then
        apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${@:2}" >/dev/null
    else
        fail "$1 is missing. Install it; on Debian or Ubuntu: sudo apt-get install ${*:2}"
    fi
}

# pip_install REQUIREMENT...
pip_install() {
    if ! works "$cache/python/bin/python" -m pip --version; then
        python3 -m venv --clear "$cache/python" ||
            fail "cannot install $* without Python. On Debian or Ubuntu: sudo apt-get install python3-venv"
    fi
    "$cache/python/bin/python" -m pip install --quiet --disable-pip-version-check "$@"
}

need_build_tools() {
    works cargo --version || fail "Rust is missing. Install it from https://rustup.rs"
    need_debian "${CXX:-c++}" g++
    need_debian make make
    if ! works "${CMAKE:-cmake}" --version; then
        [ -x "$cache/python/bin/cmake" ] || pip_install 'cmake>=3.20,<4'
        export CMAKE="$cache/python/bin/cmake"
    fi
}

# Stock clingo, against which the tests run the exported programs.
need_clingo() {
    works "$cache/python/bin/python" -c 'import clingo' || pip_install 'clingo==5.8.*'
    export ACTLANG_TEST_PYTHON="$cache/python/bin/python"
}

# Fast Downward, against which the tests run PDDL tasks.
need_fast_downward() {
    works "$cache/python/bin/python" -m pip show up-fast-downward || pip_install --no-deps 'up-fast-downward==1.*'
    FAST_DOWNWARD=$(echo "$cache"/python/lib/*/site-packages/up_fast_downward/downward/fast-downward.py)
    export FAST_DOWNWARD
}

# SymK, beside which the benchmarks run.
need_symk() {
    works "$cache/python/bin/python" -m pip show up-symk || pip_install --no-deps 'up-symk==1.*'
}

# The parser against which the tests check the exported PDDL.
need_pddl_parser() {
    works "$cache/python/bin/python" -c 'import pddl' || pip_install 'pddl==0.5.*'
    export ACTLANG_TEST_PYTHON="$cache/python/bin/python"
}

# The validator that checks the plans for PDDL tasks.
need_plan_validator() {
    works "$cache/python/bin/python" -c 'import unified_planning' || pip_install 'unified-planning==1.3.*'
    export ACTLANG_TEST_PYTHON="$cache/python/bin/python"
}

need_z3() {
    works "${ACTLANG_Z3:-z3}" --version || need_z3_wheel
}

# Sets $wheel_z3.
need_z3_wheel() {
    wheel_z3="$cache/python/bin/z3"
    works "$wheel_z3" --version || pip_install 'z3-solver>=4.12,<6'
}

# Sets $system_z3. That of Debian and Ubuntu is years older than the wheel, and has faults of its own.
need_system_z3() {
    if works command -v apt-get; then
        system_z3=/usr/bin/z3
    else
        system_z3=$(type -aP z3 | grep -vF "$cache/" | head -n 1) || true
    fi
    need_debian "${system_z3:=/usr/bin/z3}" z3
}

need_tree_sitter() {
    tree-sitter --version 2>/dev/null | grep -q '^tree-sitter 0\.27\.' && return
    cargo install --quiet tree-sitter-cli --version '~0.27' --no-default-features --locked --root "$cache/cargo"
    export PATH="$cache/cargo/bin:$PATH"
}

need_node() {
    works node --version && works npm --version || fail "Node.js 20 or later, with npm, is missing. See https://nodejs.org"
}

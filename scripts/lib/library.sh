# shellcheck shell=bash
# Builds the libraries that are shipped. Source it after setup.sh.

VERSION=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml | head -1)
export VERSION PYTHONPATH=$ROOT/scripts/lib${PYTHONPATH:+:$PYTHONPATH}
command -v python3 >/dev/null || need_packages python3
# The ABI only ever grows, so this number stays.
SONAME=libprv.so.1

# The words that run `cargo rustc`. windows.sh replaces them where rustup lacks a target.
CARGO_RUSTC=(cargo rustc)

# Makes this shell's later builds unoptimised, for tests of what optimising does not change. They go
# to a folder of their own, which starts with the crates that `cargo test` has built.
build_unoptimised() {
  export PRV_UNOPTIMISED=1 CARGO_TARGET_DIR=$ROOT/target/unoptimised CARGO_INCREMENTAL=0
  [ ! -d "$CARGO_TARGET_DIR" ] && [ -d "$ROOT/target/debug/deps" ] || return 0
  mkdir -p "$CARGO_TARGET_DIR/debug"
  cp -a "$ROOT"/target/debug/{.fingerprint,build,deps} "$CARGO_TARGET_DIR/debug"
}

# cargo_for TARGET FOLDER ARGUMENT... builds in target/FOLDER, and sets BUILT to the result's folder.
cargo_for() {
  local folder=$ROOT/target/$2 profile=release
  if [ -n "${PRV_UNOPTIMISED:-}" ]; then folder=$CARGO_TARGET_DIR profile=dev; fi
  # The messages of panics name source files, which should not give away the builder's folders.
  # One codegen unit makes what is shipped smaller, but leaves the build to one core.
  CARGO_ENCODED_RUSTFLAGS="--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo" CARGO_PROFILE_RELEASE_CODEGEN_UNITS=1 \
    "${CARGO_RUSTC[@]}" --locked --profile "$profile" --target "$1" --target-dir "$folder" "${@:3}"
  BUILT=$folder/$1/${profile/dev/debug}
}

# cargo_library TARGET FEATURE [RUSTC_FLAG...] builds the shared and static libraries.
# FEATURE may be empty; with one, the build stays apart from the shipped ones.
cargo_library() {
  # Link-time optimisation drops the parts of the standard library that prv does not use.
  CARGO_PROFILE_RELEASE_LTO=fat CARGO_PROFILE_DEV_LTO=fat cargo_for "$1" "library${2:+-$2}" --lib \
    --crate-type cdylib,staticlib --no-default-features --features "$2" -- "${@:3}"
}

# Leaves libprv.so.1 and libprv.a in target/linux.
build_linux() {
  need_packages gcc libc6-dev binutils
  cargo_library x86_64-unknown-linux-gnu "" -C "link-arg=-Wl,-soname,$SONAME"
  mkdir -p target/linux
  strip -o "target/linux/$SONAME" "$BUILT/libprv.so"
  objcopy --strip-debug "$BUILT/libprv.a" target/linux/libprv.a
}

# new_stage FOLDER [FEATURE] makes an empty folder for a package, but for the licences that every package carries.
new_stage() {
  rm -rf "$1"
  mkdir -p "$1" dist
  cp LICENSE-APACHE LICENSE-MIT "$1"
  python3 scripts/packaging/notices.py "${@:2}" >"$1/THIRD-PARTY.txt"
}

# zip_into ZIP PATH... replaces ZIP, where zip itself would add to it.
zip_into() {
  need_packages zip
  rm -f "$1"
  zip -qrXD "$@"
}

# write_sums FOLDER lists the SHA-256 sum of each of its files in its SHA256SUMS.txt.
write_sums() (
  cd "$1" || exit
  sums=$(find . -type f ! -name SHA256SUMS.txt -printf '%P\0' | LC_ALL=C sort -z | xargs -0 sha256sum)
  echo "$sums" >SHA256SUMS.txt
)

# pack PLATFORM NAME FOLDER packs target/stage/NAME into FOLDER, in the form usual on the platform.
pack() {
  write_sums "target/stage/$2"
  if [[ $1 == linux-* ]]; then
    tar -C target/stage --sort=name --owner=0 --group=0 --numeric-owner -czf "$3/$2.tar.gz" "$2"
  else
    (cd target/stage && zip_into "$3/$2.zip" "$2")
  fi
}

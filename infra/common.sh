# Shared by the scripts beside it, which set $root to the checkout. Nothing here writes to standard output.

stamp=$root/artifacts/calib.stamp
calib_dll=$root/artifacts/bin/Cli/release/Calibration.Cli.dll

fail() {
  echo "$*" >&2
  exit 2
}

need_dotnet() {
  command -v dotnet >/dev/null || fail "The .NET 10 SDK is missing. Install it, and put dotnet on the PATH."
}

exists() { [ -e "$1" ]; }

installed() {
  case $1 in
    postgresql) exists /usr/lib/postgresql/*/bin/initdb || command -v initdb >/dev/null ;;
    rabbitmq-server) exists /usr/lib/rabbitmq/bin/rabbitmq-server || command -v rabbitmq-server >/dev/null ;;
    fonts-lxgw-wenkai) exists /usr/share/fonts/truetype/*/LXGWWenKai-Regular.ttf ;;
    fonts-dejavu-core) exists /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf ;;
    poppler-utils) command -v pdftotext >/dev/null ;;
    nodejs) command -v node >/dev/null ;;
    libreoffice-calc) exists /usr/lib/libreoffice/program/libsclo.so ;;
    *) command -v "$1" >/dev/null ;;
  esac
}

# need_packages NAME...: installs those of the Debian packages that are absent, or says how to.
need_packages() {
  missing=
  for package; do
    installed "$package" || missing="$missing $package"
  done
  [ -n "$missing" ] || return 0
  command -v apt-get >/dev/null || fail "Install your system's equivalent of these Debian packages, then try again:$missing"
  [ "$(id -u)" = 0 ] || fail "Some packages are missing. Run this, then try again:
  sudo apt-get update && sudo apt-get install --no-install-recommends$missing"
  echo "Installing$missing" >&2
  # shellcheck disable=SC2086
  flock /run/calibration-packages.lock sh "$root/infra/install-packages" $missing </dev/null >&2 ||
    fail "The packages could not be installed:$missing"
}

# run_dotnet ARG...: a build that leaves no server behind. Its compiler server has a name of its own, so that those of
# an editor or of another checkout are left alone.
run_dotnet() (
  pipe=calibration-$$
  trap 'dotnet "$(dotnet msbuild -getProperty:MSBuildToolsPath "$root/shared/Metrology")/Roslyn/bincore/VBCSCompiler.dll" \
    "-pipename:$pipe" -shutdown >/dev/null 2>&1 || true' EXIT
  trap 'exit 130' INT TERM
  cd "$root"
  DOTNET_CLI_USE_MSBUILD_SERVER=0 dotnet "$@" -c Release -v:quiet -nologo -tl:off -nodeReuse:false \
    -p:UseRazorBuildServer=false "-p:SharedCompilationId=$pipe" </dev/null >&2 9>&-
)

# A folder's time changes when a file is removed from it, so removals count too.
stale() {
  [ ! -e "$stamp" ] || [ ! -e "$calib_dll" ] ||
    [ -n "$(find "$root/shared" "$root/services" "$root/examples" "$root"/Directory.* "$root/global.json" \
      -newer "$stamp" -print -quit 2>/dev/null)" ]
}

# Takes the checkout's build lock, until the calling subshell ends.
lock_build() {
  mkdir -p "$root/artifacts"
  exec 9>"$root/artifacts/build.lock"
  if command -v flock >/dev/null; then flock 9; fi
}

# build PROJECT ARG...: for a project that includes the command line. The stamp bears the time at which the build
# began, so a file saved meanwhile is built next time. CALIB_PRECOMPILE=false does without the ReadyToRun compiler.
build() {
  touch "$stamp.next"
  run_dotnet build "$@" "-p:Precompile=${CALIB_PRECOMPILE:-true}" || fail "The build failed."
  mv "$stamp.next" "$stamp"
}

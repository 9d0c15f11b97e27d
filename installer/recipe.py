"""The build's command line and its steps. build.py runs this in the checkout's environment."""

import argparse
import shutil
import sys
from pathlib import Path

from bootstrap.environment import CHECKOUT
from bootstrap.messages import SetUpError, say
from bundle import licences, linux, packages, qt, windows
from bundle.layout import Bundle, megabytes


def main() -> int:
    options = _parser().parse_args()
    try:
        _build(options)
    except (SetUpError, OSError) as error:
        say(f"The build failed. {error}")
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="build.py", description="Builds FreshRoute with everything inside.")
    parser.add_argument("--target", choices=("windows", "linux"), default="windows", help="default: windows")
    parser.add_argument(
        "--python-zip", type=Path, metavar="FILE", help="an embeddable Windows Python, in place of the download"
    )
    parser.add_argument("--fast", action="store_true", help="do not compress, for trying a change")
    return parser


def _build(options: argparse.Namespace) -> None:
    work, output = CHECKOUT / "build" / options.target, CHECKOUT / "dist"
    if work.exists():
        shutil.rmtree(work)
    output.mkdir(exist_ok=True)
    if options.target == "windows":
        compiler = windows.find_nsis()
        bundle = windows.lay_out(work / "FreshRoute", options.python_zip or windows.download_python(work.parent))
        _fill(bundle, work)
        windows.finish(bundle)
        product = windows.pack(bundle, compiler, output, options.fast)
    else:
        bundle = linux.lay_out(work / "FreshRoute")
        _fill(bundle, work)
        linux.finish(bundle)
        product = linux.pack(bundle, output, options.fast)
    print(f"{product}: {megabytes(product)} MB, and {megabytes(bundle.root)} MB unpacked")


def _fill(bundle: Bundle, work: Path) -> None:
    say("Installing the packages.")
    packages.install(bundle, packages.build_wheel(work / "wheel"))
    before = megabytes(bundle.root)
    packages.trim(bundle)
    qt.trim(bundle)
    say(f"Left out {before - megabytes(bundle.root)} MB that FreshRoute does not use.")
    licences.collect(bundle)


if __name__ == "__main__":
    sys.exit(main())

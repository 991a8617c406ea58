"""A copy of the extension in which the window's modules are joined into one file.

Fetching over a hundred of them one by one is a third of what opening a window costs a browser.
The launcher's tests, and the journey in Chromium, load the extension as it is shipped.
"""

import shutil
import subprocess
from pathlib import Path

from shimerd.cli.extension import extension_folder

ESBUILD = Path(__file__).resolve().parents[3] / "node_modules/.bin/esbuild"


def joined_extension(folder):
    """`daemon/` stays apart, so that a test which imports it gets the window's own connection."""
    copy = shutil.copytree(extension_folder(), folder, dirs_exist_ok=True)
    entries = ["window.js", "styles/posts.css"]
    options = ["--bundle", "--format=esm", "--external:./daemon/*", "--tree-shaking=false"]
    in_place = ["--outdir=.", "--allow-overwrite", "--log-level=error"]
    subprocess.run([ESBUILD, *entries, *options, *in_place], cwd=copy, check=True)
    return copy

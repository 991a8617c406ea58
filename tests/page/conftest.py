import json
import subprocess
from functools import cache
from pathlib import Path

import pytest

from tests.page.desk import Desk
from tests.support.browsers.joined import ESBUILD

HERE = Path(__file__).parent


@pytest.fixture
def desk(browser):
    return Desk(browser)


@pytest.fixture(scope="session")
def editor_files(tmp_path_factory):
    """A function from a site to the tags that load the editors, bundled from npm, from it."""
    folder = tmp_path_factory.mktemp("editors")
    command = [ESBUILD, HERE / "editors/index.js"]
    options = ["--bundle", "--minify", "--jsx=automatic", "--define:global=window"]
    subprocess.run([*command, *options, f"--outdir={folder}", "--log-level=error"], check=True)

    @cache
    def tags(site):
        script = site.serve((folder / "index.js").read_text(), suffix=".js")
        sheet = site.serve((folder / "index.css").read_text(), suffix=".css")
        return f'<link rel="stylesheet" href="{sheet}"><script src="{script}"></script>'

    return tags


@pytest.fixture
def editor_page(browser, editor_files):
    """A function to the HTML of a form with an editor that holds some text."""
    return lambda editor, text: (
        f"""{editor_files(browser.site)}
        <form onsubmit="submitted = true; return false"><div id="root"></div><button>Post</button>
        </form>
        <script>
          var submitted = false;
          editors["{editor}"](document.getElementById("root"), {json.dumps(text)});
        </script>"""
    )

"""Download one file from the Hugging Face hub. This is Shimer's only use of the network.

Requests go through the hub library's plain client, which honours proxies and `HF_HUB_OFFLINE`.
Its higher-level calls would add the user's access token and a description of their software,
and cannot be cancelled.
"""

import os
from pathlib import Path

import httpx2
from huggingface_hub import constants, get_session, hf_hub_url
from huggingface_hub.errors import OfflineModeIsEnabled

from ..errors import DownloadError
from .catalogue import HubFile
from .files import hash_file
from .info import SHA256, format_size
from .progress import ModelProgress, OnModelProgress

_MIN_TIMEOUT = 30
_REPORT_EVERY = 1 << 18


def download(file: HubFile, target: Path, on_progress: OnModelProgress) -> str:
    """Complete `target`, resuming from what it holds, and return its checked SHA-256."""
    resumed = target.exists()
    if resumed and file.sha256 and hash_file(target, on_progress) == file.sha256:
        return file.sha256
    published = _transfer(file, target, on_progress)
    expected, actual = file.sha256 or published, hash_file(target, on_progress)
    if actual == expected or not (expected or resumed):
        return actual
    target.unlink()
    if resumed:
        # The fault may lie in the part that was kept, so the hub gets one fresh try.
        return download(file, target, on_progress)
    raise DownloadError(
        f"{file.source} arrived with SHA-256 {actual}, not {expected}, and was deleted. It was "
        "damaged on the way or has changed on the hub. Try again, or get the file from your "
        "contact and add it with `shimer model pull PATH`."
    )


def _transfer(file: HubFile, target: Path, on_progress: OnModelProgress) -> str:
    """Fetch the rest of the file. Returns the hash that the hub publishes for it, if any."""
    owner, repository, name = file.source.split("/", 2)
    try:
        url = hf_hub_url(
            f"{owner}/{repository}",
            name,
            revision=file.revision,
            endpoint=os.environ.get("HF_ENDPOINT", "").rstrip("/") or None,
        )
    except ValueError as error:
        raise DownloadError(f"{owner}/{repository} is not a valid repository name.") from error
    have = target.stat().st_size if target.exists() else 0
    headers = {"Accept-Encoding": "identity"} | ({"Range": f"bytes={have}-"} if have else {})
    timeout = max(_MIN_TIMEOUT, constants.HF_HUB_DOWNLOAD_TIMEOUT)
    on_progress(ModelProgress("download", have, file.size))
    try:
        with get_session().stream(
            "GET", url, headers=headers, follow_redirects=True, timeout=timeout
        ) as response:
            # 416 says that there is nothing past what we have; the hash will tell.
            if not (have and response.status_code == 416):
                _check_status(file, response.status_code)
                offset = have if response.status_code == 206 else 0
                _write(file, response, target, offset, on_progress)
            return _published_hash(response)
    except OfflineModeIsEnabled as error:
        raise DownloadError(
            f"{file.source} must be downloaded, and HF_HUB_OFFLINE forbids that. Unset it, or "
            "add a copy of the model with `shimer model pull PATH`."
        ) from error
    except ImportError as error:
        raise DownloadError("A SOCKS proxy needs one more package: pip install socksio.") from error
    except (httpx2.HTTPError, httpx2.InvalidURL) as error:
        raise DownloadError(
            f"The download of {file.source} was interrupted or could not begin "
            f"({str(error) or type(error).__name__}). Check the connection and try again; it "
            "resumes where it stopped."
        ) from error


def _check_status(file: HubFile, status: int) -> None:
    if status in (401, 403, 404):
        raise DownloadError(
            f"The hub has no public file {file.source} (HTTP {status}). Check the spelling. If "
            "it needs a login, download it yourself and add it with `shimer model pull PATH`."
        )
    if status not in (200, 206):
        raise DownloadError(f"The hub answered HTTP {status} for {file.source}. Try again later.")


def _write(
    file: HubFile,
    response: httpx2.Response,
    target: Path,
    offset: int,
    on_progress: OnModelProgress,
) -> None:
    length = response.headers.get("Content-Length", "")
    total = offset + int(length) if length.isdecimal() else 0
    reported = offset
    with target.open("ab" if offset else "wb") as output:
        for chunk in response.iter_bytes():
            # The user agreed to a size, which may have come from an invite. Some are approximate.
            if file.size and max(total, output.tell()) > 2 * file.size:
                raise DownloadError(
                    f"{file.source} is far larger than the {format_size(file.size)} expected, so "
                    "it is not the right file. Ask your contact for a copy of the model."
                )
            output.write(chunk)
            if output.tell() - reported >= _REPORT_EVERY or output.tell() == total:
                reported = output.tell()
                on_progress(ModelProgress("download", reported, total))


def _published_hash(response: httpx2.Response) -> str:
    # The hub names a large file's SHA-256 as it redirects to its storage.
    tags = (step.headers.get("X-Linked-Etag", "") for step in (*response.history, response))
    return next((match.group() for tag in tags if (match := SHA256.search(tag))), "")

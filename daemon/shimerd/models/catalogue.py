"""The models that can be asked for by name. An entry's hash may never change."""

from dataclasses import dataclass, replace

from .info import ModelInfo

DEFAULT_MODEL = "gpt2"


@dataclass(frozen=True)
class HubFile:
    """A file to download, as `owner/repository/file`. An empty hash or a size of 0 is unknown.

    The download stops if it passes `size`, or twice that if the size is not `exact`.
    """

    source: str
    sha256: str = ""
    size: int = 0
    revision: str = "main"
    exact: bool = True


@dataclass(frozen=True)
class CatalogueEntry:
    """`tested` means run end to end by Shimer's tests. With `parts`, the file is converted here."""

    info: ModelInfo
    licence: str
    note: str
    tested: bool = False
    parts: tuple[HubFile, ...] = ()
    multilingual: bool = False
    revision: str = "main"  # pinned where it is known, so that a later upload breaks nothing

    @property
    def file(self) -> HubFile:
        """Some entries' sizes are approximate; the hash decides."""
        info = self.info
        return HubFile(info.source, info.sha256, info.size, self.revision, exact=False)

    @property
    def download_size(self) -> int:
        return sum(part.size for part in self.parts) or self.info.size


def _parts(repository: str, revision: str, *files: tuple[str, int, str]) -> tuple[HubFile, ...]:
    return tuple(
        HubFile(f"{repository}/{name}", sha256, size, revision) for name, size, sha256 in files
    )


_GPT2_PARTS = _parts(
    "openai-community/gpt2",
    "607a30d783dfa663caf39e06633721c8d4cfcd7e",
    ("config.json", 665, "0daed7749b4f02b8f76240d5444551d7b08712dab4d0adb8239c56ba823bb7b4"),
    ("vocab.json", 1_042_301, "196139668be63f3b5d6574427317ae82f612a97c5d1cdaf36ed2256dbf636783"),
    ("merges.txt", 456_318, "1ce1664773c50f3e0cc8842619a93edc4624525b728b188a9e0be33b7726adc5"),
    (
        "model.safetensors",
        548_105_171,
        "248dfc3911869ec493c76e65bf2fcf7f615828b0254c12b473182f0f81d3a707",
    ),
)
_SMOLLM2_PARTS = _parts(
    "HuggingFaceTB/SmolLM2-1.7B",
    "effd688a12921b4cc83e3312b6feb579f70f9c71",
    ("config.json", 635, "33397f6af8090f7290f27ce6fb1cd23a95fd0915a5c648dfd10b6002aaf7fc48"),
    (
        "tokenizer.json",
        2_104_556,
        "9ca9acddb6525a194ec8ac7a87f24fbba7232a9a15ffa1af0c1224fcd888e47c",
    ),
    (
        "model.safetensors",
        3_422_777_952,
        "1193528982f4ac0c0b707ce36fd7dc03a0ef6f3e1a432deb886dce2e90c300c0",
    ),
)

_ENTRIES = (
    CatalogueEntry(
        ModelInfo(
            "gpt2", "814f6fd6555299c59dfe17df4aa281eb6f93402e81a3ac0594f0248c7ade9d3b", 136_659_008
        ),
        licence="MIT",
        note="The default: small and fast",
        tested=True,
        parts=_GPT2_PARTS,
    ),
    CatalogueEntry(
        ModelInfo(
            "smollm2-360m",
            "8e0b159d81bce47993580827a26ec01e64092edd55165b6076e6fbfa37995eb4",
            386_404_864,
            "mradermacher/SmolLM2-360M-GGUF/SmolLM2-360M.Q8_0.gguf",
        ),
        licence="Apache-2.0",
        note="Newer, in English",
    ),
    CatalogueEntry(
        ModelInfo(
            "smollm2-1.7b",
            "17c8adfcfbb2a75212783dac04c410c04d16b731077581d3941e7cec66e6df31",
            1_820_413_760,
        ),
        licence="Apache-2.0",
        note="More natural English than gpt2; large and slow",
        parts=_SMOLLM2_PARTS,
    ),
    CatalogueEntry(
        ModelInfo(
            "qwen3-0.6b",
            "ebb25a17e79b1f43834410fb711ac3dc985364eb875b45914181f55b9993f2d0",
            639_446_720,
            "ggml-org/Qwen3-0.6B-Base-GGUF/Qwen3-0.6B-Base-Q8_0.gguf",
        ),
        licence="Apache-2.0",
        note="Many languages",
        multilingual=True,
        revision="6ca7d568ed24e5f392fd4162d0093d21e975fad4",
    ),
    CatalogueEntry(
        ModelInfo(
            "qwen2.5-1.5b",
            "a7d1fe4d251eb42b531d169551ebd0befc83c85f304f13825cba5e65e7dba330",
            1_650_000_000,
            "QuantFactory/Qwen2.5-1.5B-GGUF/Qwen2.5-1.5B.Q8_0.gguf",
        ),
        licence="Apache-2.0",
        note="Many languages; large and slow",
        multilingual=True,
    ),
    CatalogueEntry(
        ModelInfo(
            "qwen3-1.7b",
            "8b5d946a169e62dd49444be8858c8a7f06067573de990b2bc19380d3a260b5fa",
            1_107_409_024,
            "mradermacher/Qwen3-1.7B-Base-GGUF/Qwen3-1.7B-Base.Q4_K_M.gguf",
        ),
        licence="Apache-2.0",
        note="Many languages; a guide for a GPU",
        multilingual=True,
        revision="7b0494b4ddf6e7aa1ca2da0b2f398be382dd0ea8",
    ),
)

CATALOGUE = {entry.info.name: entry for entry in _ENTRIES}


def catalogued(sha256: str) -> CatalogueEntry | None:
    return next((entry for entry in CATALOGUE.values() if entry.info.sha256 == sha256), None)


def known_as(info: ModelInfo) -> ModelInfo:
    """A catalogued model goes by its own name and size, and no other model may go by that name."""
    if entry := catalogued(info.sha256):
        return entry.info
    return replace(info, name=f"foreign-{info.name}") if info.name.lower() in CATALOGUE else info


def remedy(info: ModelInfo) -> str:
    """A sentence on how to get this very file."""
    if entry := catalogued(info.sha256):
        return f"Fetch it with `shimer model pull {entry.info.name}`."
    if info.source:
        # Pulling by its source would check neither the hash nor the size that the invite gave.
        return "If you trust the contact, fetch it with `shimer contact pull NAME`."
    return (
        f"Ask your contact for the file whose SHA-256 is {info.sha256}, and add it with "
        "`shimer model pull PATH`."
    )

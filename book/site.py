"""`python -m book.site [DIR]` writes the web book, by default to build/book."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from sphinx.cmd.build import build_main

from book import authors, reference
from vlsupport import PAPERS
from vlsupport.core.datasets import HOME, NOTEBOOKS
from vlsupport.study.course import course_notebooks

# The pages keep their places in the repository, so that their links to each other still hold.
COPIED = ["README.md", "LICENSE", "CITATION.cff", "docs/*.*", "data/*/README.md", "figures/*/*.*"]


def build(out: Path) -> None:
    """Any warning, such as one of a link that leads nowhere, fails the build."""
    with TemporaryDirectory() as scratch:
        pages, site = Path(scratch, "pages"), Path(scratch, "site")
        gather(pages)
        settings = ["--conf-dir", str(Path(__file__).parent), "--doctree-dir", str(Path(scratch, "doctrees"))]
        if build_main([str(pages), str(site), *settings, "--quiet", "--fail-on-warning"]):
            sys.exit("The book was not written: see the warnings above.")
        if (out / "searchindex.js").exists():  # an earlier book, whose pages may since have gone
            shutil.rmtree(out)
        shutil.copytree(site, out, dirs_exist_ok=True)


def gather(pages: Path) -> None:
    for source in [*course_notebooks(), *(path for pattern in COPIED for path in HOME.glob(pattern))]:
        target = pages / source.relative_to(HOME)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
        if target.suffix == ".ipynb":
            name_lexer(target)
    written = {f"authors/{paper}.md": authors.page(paper) for paper in PAPERS} | reference.pages()
    for name, text in written.items():
        (pages / name).parent.mkdir(exist_ok=True)
        (pages / name).write_text(text, encoding="utf-8")
    (pages / "index.md").write_text(front_page(pages), encoding="utf-8")


def name_lexer(path: Path) -> None:
    """The committed notebooks keep little metadata, and without this their code would not be coloured."""
    notebook = nbformat.read(path, as_version=4)
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3", "file_extension": ".py"}
    nbformat.write(notebook, path)


def front_page(pages: Path) -> str:
    def found(*patterns: str) -> list[str]:
        return [path.relative_to(pages).as_posix() for pattern in patterns for path in sorted(pages.glob(pattern))]

    parts = {
        "Start": [*found("notebooks/00*"), "Installing, and the results in brief <README.md>"],
        "The primer": found("notebooks/primer/*"),
        "The papers": [f"notebooks/{name}" for name in NOTEBOOKS.values()],
        "Your own data": found("notebooks/0[6-9]*"),
        "For the papers' authors": [f"authors/{paper}.md" for paper in PAPERS],
        "The manual": found("docs/*.md"),
        "Where the data comes from": found("data/*/README.md"),
        "Reference": ["reference/index.md"],
    }
    opening = (HOME / "README.md").read_text(encoding="utf-8").split("\n\n")[:2]  # its title and first paragraph
    note = "Nothing runs in these pages. To move a slider or try an exercise, download the notebook from its page."
    lists = [
        "\n".join(["```{toctree}", f":caption: {part}", ":maxdepth: 1", "", *names, "```"])
        for part, names in parts.items()
    ]
    return "\n\n".join([*opening, note, *lists]) + "\n"


if __name__ == "__main__":
    build(folder := Path(sys.argv[1]) if sys.argv[1:] else HOME / "build" / "book")
    print(f"Open {folder / 'index.html'}")

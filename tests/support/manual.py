"""The manual's pages, and the examples in them."""

import re

from support.outside import REPOSITORY

PAGES = ["README.md", "samples_ifc/README.md", *sorted(f"docs/{page.name}" for page in REPOSITORY.glob("docs/*.md"))]


def text_of(page):
    return (REPOSITORY / page).read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"```(?:{language})\n(.*?)```", text_of(page), re.DOTALL)

"""`bundle` and `browsers` in a site."""

import re


def test_files_of_the_site_stay_and_others_are_copied(site):
    site.configure("extra_css: [css/main.css]", "[{pysass: {bundle: true, browsers: [safari 15]}}]")
    site.write(
        {
            "docs/index.md": "# Home",
            "docs/css/main.scss": """
                @use "../../styles/kit";
                a { b: url(../img/here.png); user-select: none }
                """,
            "docs/img/here.png": "here",
            "styles/_kit.scss": "kit { b: url(font.woff2) }",
            "styles/font.woff2": "font",
        }
    )
    site.build()
    css = site.read("css/main.css")
    font, image = re.findall(r'url\("?(.*?)"?\)', css)
    assert (site.read(f"css/{font}"), image) == ("font", "../img/here.png")
    assert site.published("here*", "font*.woff2") == [f"css/{font}", "img/here.png"]
    assert "-webkit-user-select" in css

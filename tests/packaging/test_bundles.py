"""`bundle` in wheels and sdists."""

import posixpath
import re

TABLE = '[tool.pysass]\nbundle = true\ntargets = { "scss" = "src/app/static/css" }'


def reached(wheel):
    """Each URL of the stylesheet, and what it leads to in the wheel."""
    urls = re.findall(r"url\((.*?)\)", wheel["app/static/css/main.css"])
    return {url: wheel[posixpath.normpath("app/static/css/" + url)] for url in urls}


def test_every_url_leads_to_its_file_in_the_wheel_also_by_way_of_the_sdist(project):
    urls = "url(font.woff2) url(../img/here.png) url(../art/outside.png)"
    project.write(
        {
            "scss/main.scss": f'@import "reset.css"; a {{ b: {urls} }}',
            "scss/reset.css": "reset { b: c }",
            "scss/font.woff2": "\udcff font",
            "src/app/static/img/here.png": "here",
            "art/outside.png": "outside",
        }
    ).configure(TABLE)
    wheel = project.build()
    found = reached(wheel)
    assert list(found.values()) == ["\udcff font", "here", "outside"]
    assert "../img/here.png" in found and "reset {" in wheel["app/static/css/main.css"]
    assert reached(project.wheel_from(project.build("sdist"))) == found
    project.write({"scss/font.woff2": "new"})
    assert [text for name, text in project.build().items() if name.endswith(".woff2")] == ["new"]

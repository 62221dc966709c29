import re
from html.parser import HTMLParser

import pytest

from tests.runtime.sessions import make_session
from vrgait.core.commands import Note, Stop
from vrgait.core.errors import InputError
from vrgait.report.page import write_page
from vrgait.runtime.feeds import WalkerFeed
from vrgait.sim.walker import Walker


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.words = [], [], []
        self.feed(html)
        self.text = " ".join(" ".join(self.words).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self.words.append(data)


def report(cli, folder):
    result = cli("report", folder, "--out", folder / "report.html")
    assert result.status == 0, result.err
    return Page((folder / "report.html").read_text(encoding="utf-8"))


def test_the_report_shows_the_walk_and_keeps_text_as_text(cli, tmp_path):
    feed = WalkerFeed(Walker("hemiparetic", speed_mps=0.6))
    session = make_session(tmp_path, seconds=45, feed=feed, patient="<i>P1")
    session.send(Note("<script>alert(1)</script>"))
    end = session.run()
    page = report(cli, tmp_path)
    assert float(re.search(r"Speed (\S+) m/s", page.text)[1]) == pytest.approx(0.6, abs=0.03)
    assert re.search(r"Swing time, s .{20,30} right \+\d\d %", page.text)
    cleared = int(re.search(r"Cleared \d+ % (\d+) of", page.text)[1])
    assert cleared == pytest.approx(end.score["cleared"], abs=1)
    assert "Simulated" in page.text and "<script>alert(1)" in page.text and "<i>P1" in page.text
    assert not {"script", "i"} & set(page.tags) and page.tags.count("svg") == 4
    assert all(link.startswith("#") for link in page.links)
    assert cli("report", tmp_path, "--out", tmp_path / "report.html").status == 1


@pytest.mark.parametrize("stopped_at_once", [False, True])
def test_a_session_without_steps_shows_dashes_not_zeros(cli, tmp_path, stopped_at_once):
    session = make_session(tmp_path, seconds=1.8)
    if stopped_at_once:
        session.send(Stop())
    session.run()
    text = report(cli, tmp_path).text
    assert "Cadence \N{EN DASH}" in text and "no strides were found" in text


def test_a_web_page_is_never_written_under_a_pdfs_name(tmp_path):
    with pytest.raises(InputError, match="print that to PDF"):
        write_page(tmp_path / "report.PDF", "<html>")
    assert not any(tmp_path.iterdir())

import pytest

from apps.accounts.printing.press import BundledFetcher


def test_the_fetcher_serves_bundled_assets_and_nothing_else(settings, tmp_path):
    settings.STATIC_DIR = tmp_path / "static"
    settings.STATIC_DIR.mkdir()
    (settings.STATIC_DIR / "ours.css").write_text("p {}")
    private = tmp_path / "private.css"
    private.write_text("secret")

    fetcher = BundledFetcher({"logo": b"picture"})
    assert fetcher.fetch("image:logo").read() == b"picture"
    assert fetcher.fetch("bundled:ours.css").read() == b"p {}"
    for url in (private.as_uri(), "bundled:../private.css", f"bundled:{private}", "data:,x"):
        with pytest.raises(ValueError, match="not a bundled asset"):
            fetcher.fetch(url)

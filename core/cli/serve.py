"""A script that runs Streamlit and opens the browser, which Streamlit does not do for an `st.App`.

Both extras reach into Streamlit's internals. Where a later version has moved those, it starts without them.
"""

import runpy
import time
from contextlib import suppress
from threading import Timer

_MOVED = (ImportError, AttributeError, TypeError)


def _open_browser_when_ready() -> None:
    with suppress(*_MOVED):
        from streamlit import cli_util, config, runtime
        from streamlit.web.server import server_util

        # The runtime starts after the port is bound, which may not be the first port that was tried.
        while not runtime.exists():
            time.sleep(0.1)
        if not config.get_option("server.headless"):
            address = server_util.get_display_address(config.get_option("server.address") or "localhost")
            cli_util.open_browser(server_util.get_url(address))


if __name__ == "__main__":
    with suppress(*_MOVED):
        from streamlit import net_util

        # Streamlit would ask a web service for this machine's public address when it serves a network.
        net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    # Late enough not to import Streamlit's modules at the same time as the main thread.
    opener = Timer(1, _open_browser_when_ready)
    opener.daemon = True
    opener.start()
    runpy.run_module("streamlit", run_name="__main__")

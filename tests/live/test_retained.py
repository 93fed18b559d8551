"""The last place is removed while the broker is silent, and Home Assistant restarts."""

import json
import signal

from tests.common import needs
from tools.live import mosquitto
from tools.live.process import free_port

pytestmark = needs(mosquitto.PROGRAM, "mosquitto")

PAGE = "awtrix_a1b2c3/custom/lunation"


def test_what_is_left_on_the_broker_is_reported_and_cleared_later(server, tmp_path):
    def notices():
        issues = server.websocket("repairs/list_issues")["issues"]
        return [issue["translation_placeholders"] for issue in issues if issue["domain"] == "lunation"]

    def ours():
        return {topic for topic in broker.retained() if "lunation" in topic.split("/")}

    def on_record():
        return set(json.loads((server.folder / ".storage/lunation.retained").read_text())["data"]["topics"])

    with mosquitto.Mosquitto(tmp_path, free_port()) as broker:
        server.add_mqtt(broker.port)
        entry_id = server.add_integration("lunation")
        server.set_options(entry_id, mqtt_enabled=True, displays={"awtrix_prefix": " awtrix_a1b2c3/"})
        server.wait_until(lambda: {"lunation/home/state", PAGE} <= ours(), "publish")
        published = ours()

        broker.process.send_signal(signal.SIGSTOP)
        try:
            server.api(f"/api/config/config_entries/entry/{entry_id}", method="DELETE")
            server.stop()
        finally:
            broker.process.send_signal(signal.SIGCONT)
        assert on_record() == published

        server.start()
        assert "lunation" not in server.api("/api/config")["components"]
        assert ours()
        assert notices() == [{"topics": f"    {PAGE}\n    lunation/home"}]

        server.add_integration("lunation")
        server.wait_until(lambda: not ours() and not notices() and not on_record(), "clear the topics")

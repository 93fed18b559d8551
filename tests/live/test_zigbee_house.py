"""One evening in a real Home Assistant, whose devices are behind Mosquitto and an unreliable bridge.

The mishaps overlap, each on its own device, since the first retry takes a minute. The checks are of what
the devices really do, and not of what Home Assistant believes.
"""

import time
from datetime import timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.common import needs
from tests.live.zigbee_bridge import REPEAT_STATES_S, ZigbeeBridge
from tools.live import clock, mosquitto
from tools.live.hass import AMSTERDAM, HomeAssistant
from tools.live.household import NIGHT
from tools.live.process import free_port

pytestmark = [
    pytest.mark.server,
    pytest.mark.slow,
    needs(mosquitto.PROGRAM, "mosquitto"),
    needs(clock.PROGRAM, "faketime"),
]

LIGHTS = {
    (LATE := "light.late"): {"lag_s": 8},
    (DEAF := "light.deaf"): {"drops": 1},
    (GROUP := "light.group"): {"drops": 1, "is_group": True},
    (UNPLUGGED := "light.unplugged"): {"online": False},
    (DIMMED := "light.dimmed"): {},
    (SWITCHED_OFF := "light.switched_off"): {},
    (BOOSTED := "light.boosted"): {},
}
TERRACE, BEDROOM, PART_WAY = "cover.terrace", "cover.bedroom", "cover.part_way"
DOOR, MOTION = "binary_sensor.door", "binary_sensor.motion"
DEVICES = LIGHTS | {
    TERRACE: {"step": 4},
    BEDROOM: {"lag_s": 2},
    PART_WAY: {"step": 4, "echoes": True},
    DOOR: {"device_class": "door"},
    MOTION: {"device_class": "motion"},
}
# The blueprint's level in full moonlight, a person's choice, and how far one cover is left open.
MOONLIT, CHOSEN, GAP = 10, 55, 20
TRIES, TOLD = "counter.tries", "counter.told"
# For a busy machine. A check that holds is not waited for.
PATIENCE_S = 40
FIRST_RETRY_S = 65


class Evening:
    def __init__(self, hass, bridge):
        self.hass, self.bridge, self._began_s = hass, bridge, time.monotonic()

    def now(self):
        return NIGHT + timedelta(seconds=time.monotonic() - self._began_s)

    def automate(self, name, **config):
        self.hass.api(f"/api/config/automation/config/{name}", {"alias": name, **config})

    def use(self, name, blueprint, **inputs):
        self.automate(name, use_blueprint={"path": f"lunation/{blueprint}.yaml", "input": inputs})

    def states(self):
        return {each["entity_id"]: each["state"] for each in self.hass.api("/api/states")}

    def see(self, levels, within_s=PATIENCE_S):
        deadline_s = time.monotonic() + within_s
        while (seen := {each: self.bridge.level(each) for each in levels}) != levels:
            assert time.monotonic() < deadline_s, f"{seen}, after:\n{self.bridge.log_path.read_text()}"
            time.sleep(0.2)

    def wait_until(self, condition, what):
        self.hass.wait_until(condition, what, PATIENCE_S)


@pytest.fixture
def evening(tmp_path):
    hass = HomeAssistant(tmp_path / "hass", free_port())
    hass.clock = NIGHT
    with (
        mosquitto.Mosquitto(tmp_path / "mosquitto", free_port()) as broker,
        ZigbeeBridge(tmp_path / "bridge", broker, DEVICES) as bridge,
    ):
        evening = Evening(hass, bridge)
        with hass:
            hass.add_integration("lunation")
            hass.add_mqtt(broker.port)
            for name in ("Tries", "Told"):
                hass.websocket("counter/create", name=name, restore=False)

            def has_every_state():
                bridge.do(None, "repeat_states")
                states = evening.states()
                return [each for each in DEVICES if states.get(each) not in ("off", "open")] == [UNPLUGGED]

            evening.wait_until(has_every_state, "discover the devices")
            yield evening


def add_automations(evening):
    evening.automate(
        "motion",
        triggers={"trigger": "state", "entity_id": MOTION, "from": "off", "to": "on"},
        actions=[
            {"action": "light.turn_on", "target": {"entity_id": BOOSTED}, "data": {"brightness_pct": 100}},
            {"wait_template": f"{{{{ is_state('{MOTION}', 'off') }}}}"},
            {"action": "light.turn_off", "target": {"entity_id": BOOSTED}},
        ],
    )
    # The Moon is full at 11:38 UTC the next day, by the US Naval Observatory.
    soon = (evening.now() + timedelta(seconds=10)).astimezone(ZoneInfo(AMSTERDAM["time_zone"]))
    fails_at_first = f"{{{{ 'counter.increment' if states('{TRIES}') | int > 1 else 'notify.not_ready' }}}}"
    notify = [
        {"action": "counter.increment", "target": {"entity_id": TRIES}},
        {"action": fails_at_first, "target": {"entity_id": TOLD}},
    ]
    evening.use(
        "notice", "notice", kinds=["full_moon"], offset="-12:00:00", time_of_day=f"{soon:%T}", notify=notify
    )
    evening.use("lighting", "night_lighting", lights=list(LIGHTS), transition=2)
    evening.use("bedroom", "close_cover", covers=[BEDROOM])
    evening.use("terrace", "close_cover", covers=[TERRACE], doors=[DOOR])
    evening.use("part_way", "close_cover", covers=[PART_WAY], doors=[DOOR], closed_position=GAP)


def step_out_while_the_covers_close(evening):
    bridge = evening.bridge
    evening.wait_until(lambda: max(map(bridge.level, (TERRACE, PART_WAY))) < 90, "begin to close")
    bridge.do(DOOR, "by_hand", True)
    evening.see({TERRACE: 100, PART_WAY: 100})
    bridge.do(DOOR, "by_hand", False)


def choose_for_oneself(evening):
    evening.see({LATE: MOONLIT, DIMMED: MOONLIT, SWITCHED_OFF: MOONLIT, BOOSTED: MOONLIT, BEDROOM: 0})
    evening.hass.call("light.turn_on", entity_id=DIMMED, brightness_pct=CHOSEN)
    evening.bridge.do(BEDROOM, "by_hand", 100)
    evening.see({DIMMED: CHOSEN, BEDROOM: 100})
    # Within a minute of the command this is in doubt, and is corrected. The second time, it stands.
    evening.bridge.do(SWITCHED_OFF, "by_hand", 0)
    evening.see({SWITCHED_OFF: MOONLIT})
    evening.bridge.do(SWITCHED_OFF, "by_hand", 0)


def walk_past(evening):
    evening.bridge.do(MOTION, "by_hand", True)
    evening.see({BOOSTED: 100})
    time.sleep(2)
    assert evening.bridge.level(BOOSTED) == 100
    evening.bridge.do(MOTION, "by_hand", False)
    evening.see({BOOSTED: MOONLIT})


def lose_power_and_the_bridge(evening):
    bridge = evening.bridge
    bridge.do(DIMMED, "lose_power")
    bridge.do(None, "set_online", False)
    evening.wait_until(lambda: evening.states()[LATE] == "unavailable", "miss the bridge")
    bridge.do(None, "set_online", True)
    for light in (DIMMED, UNPLUGGED):
        bridge.do(light, "regain_power", 100)
    evening.see({DIMMED: CHOSEN, UNPLUGGED: MOONLIT})


def crash(evening):
    """Meanwhile, two bulbs lose power and come back at full brightness."""
    evening.hass.kill()
    for light in (DEAF, SWITCHED_OFF):
        evening.bridge.do(light, "regain_power", 100)
    evening.hass.clock = evening.now()
    evening.hass.start()
    evening.see({DEAF: MOONLIT, SWITCHED_OFF: 0}, REPEAT_STATES_S + PATIENCE_S)
    # Anything that should not be sent would have gone out with those.
    time.sleep(3)


def test_an_evening_of_mishaps(evening):
    hass, bridge = evening.hass, evening.bridge
    add_automations(evening)
    step_out_while_the_covers_close(evening)
    choose_for_oneself(evening)
    walk_past(evening)
    evening.see({DEAF: MOONLIT, GROUP: MOONLIT, TERRACE: 0, PART_WAY: GAP}, FIRST_RETRY_S + PATIENCE_S)
    evening.wait_until(lambda: evening.states()[TOLD] == "1", "try the notice again")
    assert evening.states()[TRIES] == "2"
    commands = {
        LATE: [MOONLIT],
        DEAF: [MOONLIT, MOONLIT],
        GROUP: [MOONLIT, MOONLIT],
        UNPLUGGED: [],
        DIMMED: [MOONLIT, CHOSEN],
        SWITCHED_OFF: [MOONLIT, MOONLIT],
        BOOSTED: [MOONLIT, 100, 0, MOONLIT],
        TERRACE: [0, 100, 0],
        BEDROOM: [0],
        PART_WAY: [GAP, 100, GAP],
    }
    assert {each: bridge.commands(each) for each in commands} == commands

    lose_power_and_the_bridge(evening)
    crash(evening)
    levels = dict.fromkeys(LIGHTS, MOONLIT) | {DIMMED: CHOSEN, SWITCHED_OFF: 0}
    evening.see(levels | {TERRACE: 0, BEDROOM: 100, PART_WAY: GAP}, within_s=0)
    for device, earlier in commands.items():
        # A light may be told its level once after each of the two mishaps, and a cover never.
        allowed = ([], [levels[device]], [levels[device]] * 2) if device in LIGHTS else ([],)
        assert bridge.commands(device)[len(earlier) :] in allowed, device
    # The counters begin at 0 after a start, so the notice did not come again.
    assert evening.states()[TRIES] == "0"
    assert [each for each in hass.websocket("repairs/list_issues")["issues"] if "lunation" in str(each)] == []
    assert hass.complaints() == hass.refused_addresses() == []

// An ESP32 with a 2.9" e-paper panel: wake, read the retained messages, draw, sleep until the next.
// Needs the PubSubClient, ArduinoJson and GxEPD2 libraries, and Lunation's default 40-pixel picture.
#include <ArduinoJson.h>
#include <GxEPD2_BW.h>
#include <PubSubClient.h>
#include <WiFi.h>

const char *WIFI_SSID = "your-network";
const char *WIFI_PASSWORD = "your-password";
const char *BROKER = "homeassistant.local";
const char *MQTT_USERNAME = nullptr;
const char *MQTT_PASSWORD = nullptr;
const char *STATE_TOPIC = "lunation/home/state";
const char *BITMAP_TOPIC = "lunation/home/image/bitmap";

const int PICTURE_PX = 40;
const long GRACE_S = 20;
const long SHORTEST_SLEEP_S = 180;  // E-paper wears out if it is refreshed more often.
const long RETRY_S = 900;
const unsigned long PATIENCE_MS = 20000;

GxEPD2_BW<GxEPD2_290_T94_V2, GxEPD2_290_T94_V2::HEIGHT> panel(
    GxEPD2_290_T94_V2(/* CS */ 5, /* DC */ 17, /* RST */ 16, /* BUSY */ 4));
WiFiClient wifi;
PubSubClient mqtt(wifi);
JsonDocument state;
uint8_t bitmap[(PICTURE_PX + 7) / 8 * PICTURE_PX];

void onMessage(char *topic, byte *payload, unsigned int length) {
  if (strcmp(topic, STATE_TOPIC) == 0) deserializeJson(state, (const char *)payload, length);
  else if (length == sizeof bitmap) memcpy(bitmap, payload, length);
}

bool fetch() {
  WiFi.begin(WIFI_SSID, WIFI_PASSWORD);
  if (WiFi.waitForConnectResult(PATIENCE_MS) != WL_CONNECTED) return false;
  configTime(0, 0, "pool.ntp.org");
  tm now;
  if (!getLocalTime(&now, PATIENCE_MS)) return false;
  mqtt.setServer(BROKER, 1883).setCallback(onMessage);
  if (!mqtt.connect(WiFi.macAddress().c_str(), MQTT_USERNAME, MQTT_PASSWORD)) return false;
  // Retained messages arrive in the order subscribed, so the state means that all is here.
  mqtt.subscribe(BITMAP_TOPIC);
  mqtt.subscribe(STATE_TOPIC);
  for (unsigned long start = millis(); state.isNull() && millis() - start < PATIENCE_MS; delay(10)) mqtt.loop();
  mqtt.disconnect();
  return !state.isNull();
}

void draw(bool stale) {
  String phase = state["phase"].as<String>();
  phase.replace('_', ' ');
  panel.init(0);
  panel.setRotation(1);
  panel.fillScreen(GxEPD_WHITE);
  panel.drawBitmap(12, 12, bitmap, PICTURE_PX, PICTURE_PX, GxEPD_BLACK);
  panel.setTextColor(GxEPD_BLACK);
  panel.setTextSize(2);
  panel.setCursor(68, 12);
  panel.print(phase);
  panel.setCursor(68, 38);
  panel.printf("%.0f%% lit", state["illumination"].as<float>());
  panel.setCursor(12, 74);
  panel.printf("Rise %s  Set %s", state["rise"].as<const char *>(), state["set"].as<const char *>());
  panel.setCursor(12, 100);
  if (stale) panel.print("Out of date");
  panel.display();
  panel.hibernate();
}

void setup() {
  long sleep_s = RETRY_S;
  if (fetch()) {
    long until_next_s = state["next"].as<int64_t>() + GRACE_S - time(nullptr);
    draw(until_next_s < 0);
    if (until_next_s >= 0) sleep_s = max(until_next_s, SHORTEST_SLEEP_S);
  }
  esp_deep_sleep(sleep_s * 1000000ULL);
}

void loop() {}

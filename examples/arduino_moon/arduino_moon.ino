// An ESP32 with a 2.9" e-paper panel: wake, read the retained messages, draw, sleep until the next.
// Needs the PubSubClient, GxEPD2 and Lunation (firmware/) libraries, and the default 40-pixel picture.
#include <GxEPD2_BW.h>
#include <PubSubClient.h>
#include <WiFi.h>
#include <lunation_mqtt.h>

const char *WIFI_SSID = "your-network";
const char *WIFI_PASSWORD = "your-password";
const char *BROKER = "homeassistant.local";
const char *MQTT_USERNAME = nullptr;
const char *MQTT_PASSWORD = nullptr;
const char *STATE_TOPIC = "lunation/home/state";
const char *BITMAP_TOPIC = "lunation/home/image/bitmap";

const int PICTURE_PX = 40;
const unsigned long PATIENCE_MS = 20000;

GxEPD2_BW<GxEPD2_290_T94_V2, GxEPD2_290_T94_V2::HEIGHT> panel(
    GxEPD2_290_T94_V2(/* CS */ 5, /* DC */ 17, /* RST */ 16, /* BUSY */ 4));
WiFiClient wifi;
PubSubClient mqtt(wifi);
lunation_state state;
bool state_arrived;
uint8_t bitmap[LUNATION_BITMAP_BYTES(PICTURE_PX)];

void onMessage(char *topic, byte *payload, unsigned int length) {
  if (strcmp(topic, STATE_TOPIC) == 0) {
    state = lunation_read_state(payload, length);
    state_arrived = true;
  } else if (length == sizeof bitmap) {
    memcpy(bitmap, payload, length);
  }
}

bool fetch() {
  WiFi.begin(WIFI_SSID, WIFI_PASSWORD);
  if (WiFi.waitForConnectResult(PATIENCE_MS) != WL_CONNECTED) return false;
  configTime(0, 0, "pool.ntp.org");
  tm now;
  if (!getLocalTime(&now, PATIENCE_MS)) return false;
  mqtt.setServer(BROKER, 1883).setCallback(onMessage).setSocketTimeout(PATIENCE_MS / 1000);
  if (!mqtt.connect(WiFi.macAddress().c_str(), MQTT_USERNAME, MQTT_PASSWORD)) return false;
  // Retained messages arrive in the order subscribed, so the state means that all is here.
  mqtt.subscribe(BITMAP_TOPIC);
  mqtt.subscribe(STATE_TOPIC);
  for (unsigned long start = millis(); !state_arrived && millis() - start < PATIENCE_MS; delay(10)) mqtt.loop();
  mqtt.disconnect();
  return state.valid;
}

void draw() {
  panel.init(0);
  panel.setRotation(1);
  panel.fillScreen(GxEPD_WHITE);
  panel.drawBitmap(12, 12, bitmap, PICTURE_PX, PICTURE_PX, GxEPD_BLACK);
  panel.setTextColor(GxEPD_BLACK);
  panel.setTextSize(2);
  panel.setCursor(68, 12);
  panel.print(state.phase);
  panel.setCursor(68, 38);
  panel.printf("%d%% lit", state.lit_percent);
  panel.setCursor(12, 74);
  panel.printf("Rise %s  Set %s", state.rise, state.set);
  panel.setCursor(12, 100);
  if (lunation_is_stale(&state, time(nullptr))) panel.print("Out of date");
  panel.display();
  panel.hibernate();
}

void setup() {
  if (fetch()) draw();
  esp_deep_sleep(lunation_sleep_s(&state, time(nullptr)) * 1000000ULL);
}

void loop() {}

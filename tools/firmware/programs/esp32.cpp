// Runs examples/arduino_moon on this machine, with stand-ins for the ESP32 core, PubSubClient and GxEPD2.
// esp32 NOW_S FAULT [STATE [BITMAP]] prints what the sketch draws and how long it sleeps.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <deque>
#include <string>
#include <utility>

static char **arguments;
static int argument_count;
static unsigned long clock_ms;
static bool fails(const char *step) { return !strcmp(arguments[2], step); }

using byte = uint8_t;
enum { WL_CONNECTED = 3, GxEPD_BLACK = 0, GxEPD_WHITE = 0xFFFF };
unsigned long millis() { return clock_ms; }
void delay(unsigned long ms) { clock_ms += ms; }
void configTime(long, int, const char *) {}
bool getLocalTime(tm *, uint32_t) { return !fails("clock"); }
void esp_deep_sleep(uint64_t us) { printf("sleep %llu\n", static_cast<unsigned long long>(us / 1000000)); }

struct WiFiClient {};
struct {
  void begin(const char *, const char *) {}
  int waitForConnectResult(unsigned long) { return fails("wifi") ? 0 : WL_CONNECTED; }
  std::string macAddress() { return "00:00:00:00:00:00"; }
} WiFi;

class PubSubClient {
  void (*callback)(char *, byte *, unsigned int) = nullptr;
  std::deque<std::pair<std::string, std::string>> waiting;

 public:
  explicit PubSubClient(WiFiClient &) {}
  PubSubClient &setServer(const char *, uint16_t) { return *this; }
  PubSubClient &setSocketTimeout(uint16_t) { return *this; }
  PubSubClient &setCallback(decltype(callback) function) { return callback = function, *this; }
  bool connect(const char *, const char *, const char *) { return !fails("login"); }
  void disconnect() {}
  void subscribe(const char *topic) {
    const int index = strstr(topic, "bitmap") ? 4 : 3;
    if (index < argument_count) waiting.emplace_back(topic, arguments[index]);
  }
  void loop() {
    if (waiting.empty()) return;
    auto [topic, payload] = waiting.front();
    waiting.pop_front();
    callback(topic.data(), reinterpret_cast<byte *>(payload.data()), payload.size());
  }
};

struct GxEPD2_290_T94_V2 {
  static const int HEIGHT = 296;
  GxEPD2_290_T94_V2(int, int, int, int) {}
};
template <class Driver, int>
struct GxEPD2_BW {
  explicit GxEPD2_BW(Driver) {}
  void init(int) {}
  void setRotation(int) {}
  void fillScreen(int) {}
  void setTextColor(int) {}
  void setTextSize(int) {}
  void setCursor(int, int) {}
  void hibernate() {}
  void display() { puts("display"); }
  void print(const char *text) { puts(text); }
  template <class... Values>
  void printf(const char *format, Values... values) { ::printf(format, values...), puts(""); }
  void drawBitmap(int, int, const uint8_t *bits, int width, int height, int) {
    int ink = 0;
    for (int index = 0; index < (width + 7) / 8 * height; index++) ink += __builtin_popcount(bits[index]);
    ::printf("ink %d\n", ink);
  }
};

#define time(_) atoll(arguments[1])
#include "../../../examples/arduino_moon/arduino_moon.ino"

int main(int count, char **words) {
  argument_count = count, arguments = words;
  setup();
}

// Prints and draws the Moon in the serial monitor, at 9600 baud, once a minute. Any board will do.
#include <lunation.h>
#include <lunation_disc.h>

const bool SOUTHERN = false;
const int16_t DISC_PX = 16;
const unsigned long INTERVAL_MS = 60000;

// Seconds since 1970 in UTC. Take them from your clock: rtc.now().unixtime(), or time(nullptr) after NTP.
int64_t unixTime() { return 1797500000LL + millis() / 1000; }

// Letters are about twice as tall as wide, so a pixel takes two. On a display, set the pixel here.
void printPixel(void *context, int16_t x, int16_t y, bool lit, bool /* rim */) {
  int16_t &row = *static_cast<int16_t *>(context);
  if (y != row) {
    row = y;
    Serial.println();
    while (x--) Serial.print(F("  "));
  }
  Serial.print(lit ? F("##") : F("--"));
}

void printMoon() {
  const lunation_moon moon = lunation_at(unixTime());
  if (!moon.valid) {
    Serial.println(F("Set the clock"));
    return;
  }
  Serial.print(lunation_phase_name(moon.phase));
  Serial.print(F(" in "));
  Serial.println(lunation_zodiac_name(moon.zodiac));
  Serial.print(100 * moon.illumination, 1);
  Serial.print(F("% lit, "));
  Serial.print(moon.age_days, 2);
  Serial.print(F(" days old, "));
  Serial.print(moon.distance_km, 0);
  Serial.print(F(" km away"));
  int16_t row = -1;
  lunation_draw_disc(DISC_PX, moon.illumination, moon.waxing, SOUTHERN, printPixel, &row);
  Serial.println();
}

void setup() { Serial.begin(9600); }

void loop() {
  static unsigned long printed_ms = millis() - INTERVAL_MS;
  if (millis() - printed_ms < INTERVAL_MS) return;
  printed_ms = millis();
  printMoon();
}

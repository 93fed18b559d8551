// Follows a sketch, in place of the Arduino core's main(). simavr ends when the chip sleeps for good.
#include <avr/sleep.h>

int main() {
  init();
  setup();
  loop();
  Serial.flush();
  cli();
  sleep_mode();
}

/* Prints the Moon as moons.c does, for each of TIMES_S, and then the cycles and the stack that it took. */
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <lunation.h>
#include <stdio.h>

#define UNTOUCHED 0xA5
#define STACK_ROOM 512

static const int64_t times_s[] PROGMEM = {TIMES_S};
/* Through a pointer, so that none of the work can move out from between the readings. */
static lunation_moon (*volatile calculate)(int64_t) = lunation_at;

static int send(char letter, FILE *stream) {
  (void)stream;
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = letter;
  return 0;
}

int main(void) {
  static FILE serial = FDEV_SETUP_STREAM(send, NULL, _FDEV_SETUP_WRITE);
  stdout = &serial;
  UCSR0B = _BV(TXEN0);
  TCCR1B = _BV(CS11) | _BV(CS10); /* One count in 64 cycles */
  for (size_t index = 0; index < sizeof times_s / sizeof *times_s; index++) {
    int64_t unix_s;
    memcpy_P(&unix_s, times_s + index, sizeof unix_s);
    volatile uint8_t *const top = (uint8_t *)SP;
    for (int depth = 0; depth <= STACK_ROOM; depth++) top[-depth] = UNTOUCHED;
    TCNT1 = 0;
    const lunation_moon moon = calculate(unix_s);
    const uint32_t cycles = 64UL * TCNT1;
    int stack_bytes = STACK_ROOM;
    while (top[-stack_bytes] == UNTOUCHED) stack_bytes--;
    printf("%d %d %.7e %.7e %.7e %s %s %lu %d\n", moon.valid, moon.waxing, moon.illumination, moon.age_days,
           moon.distance_km, lunation_phase_name(moon.phase), lunation_zodiac_name(moon.zodiac), cycles, stack_bytes + 1);
  }
  cli();
  sleep_mode();
}

/* The least program that keeps all of lunation_at, and with WITH_DISC the disc too. It is there to be weighed. */
#include <lunation.h>
#include <lunation_disc.h>

int main(void) {
  volatile int64_t unix_s = 0;
  volatile lunation_moon moon = lunation_at(unix_s);
#ifdef WITH_DISC
  volatile lunation_set_pixel set_pixel = NULL;
  lunation_draw_disc((int16_t)unix_s, moon.illumination, moon.waxing, moon.valid, set_pixel, NULL);
#endif
  return moon.valid;
}

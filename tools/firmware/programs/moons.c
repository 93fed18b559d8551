/* Prints the Moon for each Unix time that it reads. */
#include <inttypes.h>
#include <lunation.h>
#include <stdio.h>

int main(void) {
  int64_t unix_s;
  while (scanf("%" SCNd64, &unix_s) == 1) {
    const lunation_moon moon = lunation_at(unix_s);
    printf("%d %d %.9g %.9g %.9g %s %s\n", moon.valid, moon.waxing, (double)moon.illumination, (double)moon.age_days,
           (double)moon.distance_km, lunation_phase_name(moon.phase), lunation_zodiac_name(moon.zodiac));
  }
  return 0;
}

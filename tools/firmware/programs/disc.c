/* disc SIZE ILLUMINATION WAXING SOUTHERN: prints x, y, lit and rim for each pixel that is set. */
#include <lunation_disc.h>
#include <stdio.h>
#include <stdlib.h>

static void print_pixel(void *stream, int16_t x, int16_t y, bool lit, bool rim) {
  fprintf((FILE *)stream, "%d %d %d %d\n", x, y, lit, rim);
}

int main(int count, char **words) {
  if (count != 5) return 2;
  lunation_draw_disc((int16_t)atoi(words[1]), strtof(words[2], NULL), atoi(words[3]), atoi(words[4]), print_pixel, stdout);
  return 0;
}

/* Draws the Moon's disc, upright, on any display. C99 or C++; allocates nothing. MIT licence. */
#ifndef LUNATION_DISC_H
#define LUNATION_DISC_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* Called once for each pixel of the disc, row by row from the top left, which is (0, 0).
 * On paper, ink what is `rim` or not `lit`. On a screen that glows, light what is `lit`. */
typedef void (*lunation_set_pixel)(void *context, int16_t x, int16_t y, bool lit, bool rim);

/* Draws a disc that fills a square of size_px, with `illumination` (0 to 1) of its area lit. */
static inline void lunation_draw_disc(int16_t size_px, float illumination, bool waxing, bool southern,
                                      lunation_set_pixel set_pixel, void *context) {
  /* Lengths are in half pixels from the centre, so that every pixel's centre is a whole number. */
  const int32_t radius = size_px, inner_radius = radius > 2 ? radius - 2 : 0;
  const bool lit_on_right = waxing != southern;
  for (int16_t y = 0; y < size_px; y++) {
    const int32_t down = 2 * (int32_t)y + 1 - radius;
    const int32_t half_row_squared = radius * radius - down * down;
    const int32_t inner_half_row_squared = inner_radius * inner_radius - down * down;
    /* The terminator is half an ellipse: it cuts every row in the same proportion. */
    const float terminator = (1 - 2 * illumination) * sqrtf((float)half_row_squared);
    for (int16_t x = 0; x < size_px; x++) {
      const int32_t across = 2 * (int32_t)x + 1 - radius;
      if (across * across >= half_row_squared) continue;
      const bool lit = illumination >= 1 || (illumination > 0 && (float)(lit_on_right ? across : -across) > terminator);
      set_pixel(context, x, y, lit, across * across >= inner_half_row_squared);
    }
  }
}

#endif

/* The Moon from a Unix time, for 2000 to 2099. C99 or C++; allocates nothing. MIT licence.
 *
 *   lunation_moon moon = lunation_at(time(NULL));
 *   if (moon.valid) printf("%s\n", lunation_phase_name(moon.phase));
 *
 * Against JPL DE440 the lit fraction is within 0.0005, the distance within 100 km and the age within
 * 0.01 days. A float could not hold the angles, so they are 32-bit fractions of a turn.
 */
#ifndef LUNATION_H
#define LUNATION_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define LUNATION_START_S 946684800LL /* 2000-01-01 00:00 UTC */
#define LUNATION_END_S 4102444800LL  /* 2100-01-01 00:00 UTC, the first second that is not covered */

/* New moon, the quarters and full moon hold their name for 12 hours either side of their instant. */
typedef enum {
  LUNATION_NEW_MOON, LUNATION_WAXING_CRESCENT, LUNATION_FIRST_QUARTER, LUNATION_WAXING_GIBBOUS,
  LUNATION_FULL_MOON, LUNATION_WANING_GIBBOUS, LUNATION_LAST_QUARTER, LUNATION_WANING_CRESCENT
} lunation_phase;

/* The IAU constellation. Ophiuchus counts as Scorpio, and any other as the ecliptic's at that longitude. */
typedef enum {
  LUNATION_ARIES, LUNATION_TAURUS, LUNATION_GEMINI, LUNATION_CANCER, LUNATION_LEO, LUNATION_VIRGO,
  LUNATION_LIBRA, LUNATION_SCORPIO, LUNATION_SAGITTARIUS, LUNATION_CAPRICORN, LUNATION_AQUARIUS, LUNATION_PISCES
} lunation_zodiac;

typedef struct {
  bool valid;         /* False outside 2000 to 2099, as with an unset clock. The rest is then zero. */
  bool waxing;        /* From new moon to full moon */
  float illumination; /* The lit part of the disc, 0 to 1 */
  float age_days;     /* Since the last new moon */
  float distance_km;  /* Centre to centre */
  lunation_phase phase;
  lunation_zodiac zodiac;
} lunation_moon;

/* Names that end in an underscore are private. */
#ifdef __AVR__
#include <avr/pgmspace.h>
#define LUNATION_FLASH_ PROGMEM
#define LUNATION_READ_(into, from) memcpy_P(&(into), from, sizeof(into))
#else
#define LUNATION_FLASH_
#define LUNATION_READ_(into, from) memcpy(&(into), from, sizeof(into))
#endif
#define LUNATION_COUNT_(table) ((uint8_t)(sizeof(table) / sizeof *(table)))
#define LUNATION_QUARTER_TURN_ 0x40000000UL
#define LUNATION_ARCSEC_RAD_ 4.8481368e-6f
#define LUNATION_OFF_ZODIAC_ 12

/* amplitude * sin(start + rate * t): start in 2^-16 turns, rate in 2^-32 turns, t in 2^16 s of Unix time. */
typedef struct {
  uint32_t rate;
  uint16_t start, amplitude;
} lunation_term_;

/* A corner of a piece of sky: right ascension in 2^-16 turns, and the sine of declination times 32767. */
typedef struct {
  uint16_t west;
  int16_t south;
  uint8_t zodiac;
} lunation_cell_;

/* Written by scripts/fit from the fit to JPL DE440; do not edit. */
#define LUNATION_ELONGATION_RATE_ 110319919UL
#define LUNATION_ELONGATION_START_ 3313569386UL
#define LUNATION_SUN_RATE_ 8919248UL
#define LUNATION_SUN_START_ 3356600933UL
#define LUNATION_MEAN_DISTANCE_KM_ 385001.0f
static const lunation_term_ lunation_elongation_arcsec_[] LUNATION_FLASH_ = {
  {118231374, 46478, 22640}, {8919168, 32370, 7549}, {102408467, 54641, 4586}, {220639841, 35582, 2370},
  {236462748, 27419, 769}, {239437437, 44666, 412}, {15822907, 24605, 212}, {93489299, 55038, 205},
  {338871215, 16524, 192}, {211720673, 35980, 165}, {109312206, 46875, 147}, {110319921, 17790, 131},
  {127150542, 13312, 109}, {17838337, 31971, 79}, {18797596, 9084, 55}, {357668811, 25608, 45},
  {121206063, 63725, 40}, {323048308, 24687, 38}, {354694122, 8361, 36}, {204816934, 43745, 31},
  {111327636, 21474, 28}, {229559010, 2415, 24}, {7911453, 61458, 18}, {119239089, 50157, 18},
  {329952047, 16922, 15}, {457102589, 63002, 14}, {441279682, 5629, 14}, {134054281, 5546, 13},
  {227543579, 27817, 10}, {341845904, 33771, 9}, {228551295, 64267, 9}, {24742075, 24207, 9},
  {202801504, 36378, 8}, {8168019, 46569, 8}, {245381916, 59790, 8}, {84570130, 55436, 7}, {479630, 35694, 7},
  {99433778, 37393, 6},
};
static const lunation_term_ lunation_sun_arcsec_[] LUNATION_FLASH_ = {
  {8919168, 65138, 6884}, {17838337, 64826, 73},
};
static const lunation_term_ lunation_latitude_arcsec_[] LUNATION_FLASH_ = {
  {119718719, 38717, 18461}, {237950093, 19658, 1010}, {1487345, 25007, 1000}, {100921123, 62401, 624},
  {222127186, 27821, 199}, {17310251, 16845, 167}, {340358560, 8763, 117}, {356181466, 601, 62},
  {219152497, 43343, 33}, {116744029, 54239, 32}, {92001954, 62799, 30}, {135541625, 63322, 16},
  {458589934, 55241, 15}, {109840717, 28985, 12},
};
static const lunation_term_ lunation_distance_km_[] LUNATION_FLASH_ = {
  {118231374, 30094, 20905}, {102408467, 38257, 3699}, {220639841, 19198, 2956}, {236462748, 11035, 570},
  {15822907, 8221, 246}, {211720673, 19596, 204}, {338871215, 140, 171}, {93489299, 38654, 152},
  {109312206, 30491, 129}, {110319921, 1407, 109}, {127150542, 62464, 105}, {121206063, 47341, 80},
  {8919168, 15986, 49}, {323048308, 8303, 35}, {229559010, 51568, 31}, {111327636, 5090, 24},
  {354694122, 57513, 23}, {204816934, 27361, 22}, {119239089, 33783, 17}, {134054281, 54699, 14},
  {329952047, 538, 13}, {441279682, 54781, 12}, {457102589, 46618, 10}, {18797596, 58236, 10},
  {24742075, 7823, 10}, {202801504, 19994, 10}, {137028970, 39178, 9}, {7911453, 45071, 8},
  {227543579, 11434, 7}, {228551295, 47884, 6}, {245381916, 43405, 6}, {84570130, 39052, 5},
  {2974689, 33631, 4}, {99433778, 21010, 4},
};
static const float lunation_to_b1875_[9] LUNATION_FLASH_ = {
  0.999090f, 0.042645f, 0.000046f, -0.039110f, 0.916693f, -0.397674f, -0.017001f, 0.397310f, 0.917527f,
};
static const lunation_cell_ lunation_sky_[] LUNATION_FLASH_ = {
  {0, -32767, 11}, {910, -32767, 12}, {910, 1144, 11}, {3641, -32767, 11}, {4551, -32767, 11},
  {4551, 5643, 0}, {5461, -32767, 12}, {5461, 5643, 0}, {7282, -32767, 0}, {8966, -32767, 1},
  {8966, 10668, 0}, {9193, -32767, 1}, {14563, -32767, 1}, {14563, 15635, 12}, {15565, -32767, 12},
  {15565, 12715, 1}, {15565, 15635, 12}, {16065, -32767, 12}, {16065, 12009, 2}, {16065, 15383, 12},
  {16976, -32767, 2}, {16976, 15383, 12}, {17840, -32767, 2}, {21322, -32767, 3}, {21322, 11207, 2},
  {21527, -32767, 3}, {25259, -32767, 4}, {26988, -32767, 12}, {26988, 3993, 4}, {29355, -32767, 4},
  {31448, -32767, 5}, {34361, -32767, 12}, {34361, -6252, 5}, {35043, -32767, 5}, {38912, -32767, 6},
  {38912, -4560, 5}, {39367, -32767, 6}, {42781, -32767, 7}, {42781, -11207, 6}, {43463, -32767, 7},
  {44419, -32767, 7}, {44419, -13632, 7}, {44419, -10803, 7}, {44419, -10261, 7}, {44715, -32767, 7},
  {44715, -13632, 7}, {45739, -32767, 7}, {48060, -32767, 8}, {54613, -32767, 9}, {56070, -32767, 9},
  {56070, -8481, 10}, {58254, -32767, 9}, {58618, -32767, 9}, {58618, -5126, 10}, {59711, -32767, 10},
  {62123, -32767, 10}, {62123, -2286, 11}, {65081, -32767, 11},
};
/* End of the tables. */

/* Returns rate * time_s / 2^16 without a 64-bit product, which is slow on small chips. */
static inline uint32_t lunation_turned_(uint32_t rate, uint32_t time_s) {
  const uint32_t rest_s = time_s & 0xFFFF;
  return rate * (time_s >> 16) + (rate >> 16) * rest_s + ((rate & 0xFFFF) * rest_s >> 16);
}

static inline float lunation_sin_(uint32_t angle) { return sinf((float)(int32_t)angle * 1.46291808e-9f); }

static inline float lunation_cos_(uint32_t angle) { return lunation_sin_(angle + (uint32_t)LUNATION_QUARTER_TURN_); }

static inline float lunation_sum_(const lunation_term_ *terms, uint8_t count, uint32_t time_s) {
  float sum = 0;
  while (count--) {
    lunation_term_ term;
    LUNATION_READ_(term, terms + count);
    sum += (float)term.amplitude * lunation_sin_(((uint32_t)term.start << 16) + lunation_turned_(term.rate, time_s));
  }
  return sum;
}

static inline uint32_t lunation_from_arcsec_(float arcsec) { return (uint32_t)(int32_t)(arcsec * 3314.01798f); }

/* Returns how far the Moon's longitude is ahead of the Sun's, from the largest `count` terms. */
static inline uint32_t lunation_elongation_(uint32_t time_s, uint8_t count) {
  return (uint32_t)LUNATION_ELONGATION_START_ + lunation_turned_(LUNATION_ELONGATION_RATE_, time_s) +
         lunation_from_arcsec_(lunation_sum_(lunation_elongation_arcsec_, count, time_s));
}

static inline float lunation_age_days_(uint32_t time_s, uint32_t elongation) {
  const int32_t per_s = LUNATION_ELONGATION_RATE_ >> 16;
  int32_t age_s = (int32_t)(elongation / (uint32_t)per_s);
  /* Each step at the mean rate leaves at most a fifth of the error, so the first steps can be rough. */
  for (uint8_t step = 0; step < 5; step++) {
    const uint8_t count = step < 3 ? 8 : LUNATION_COUNT_(lunation_elongation_arcsec_);
    age_s += (int32_t)lunation_elongation_(time_s - (uint32_t)age_s, count) / per_s;
  }
  return age_s > 0 ? (float)age_s / 86400 : 0;
}

static inline lunation_phase lunation_phase_(uint32_t time_s, uint32_t elongation) {
  const uint32_t quarter = (uint32_t)(elongation + LUNATION_QUARTER_TURN_ / 2) >> 30;
  const bool passed = (int32_t)(elongation - (quarter << 30)) >= 0;
  /* The nearest quarter is within 12 hours if it lies between now and 12 hours towards it. */
  const uint32_t then_s = passed ? time_s - 43200 : time_s + 43200;
  const uint32_t then = lunation_elongation_(then_s, LUNATION_COUNT_(lunation_elongation_arcsec_));
  const bool passed_then = (int32_t)(then - (quarter << 30)) >= 0;
  return (lunation_phase)((2 * quarter + (passed != passed_then ? 0 : passed ? 1 : 7)) % 8);
}

/* Returns the sign at a place on the ecliptic of 2050, or LUNATION_OFF_ZODIAC_. */
static inline uint8_t lunation_sign_(uint32_t longitude, float tan_latitude) {
  const float u = lunation_cos_(longitude), v = lunation_sin_(longitude);
  float equatorial[3];
  for (uint8_t axis = 0; axis < 3; axis++) {
    float row[3];
    LUNATION_READ_(row, lunation_to_b1875_ + 3 * axis);
    equatorial[axis] = row[0] * u + row[1] * v + row[2] * tan_latitude;
  }
  const uint16_t east = (uint16_t)(int32_t)(atan2f(equatorial[1], equatorial[0]) * 10430.378f + 65536);
  const int16_t north = (int16_t)(equatorial[2] * (1 - tan_latitude * tan_latitude / 2) * 32767);
  /* Strips run west to east, and their cells south to north. The first cell takes whatever is left. */
  for (uint8_t index = LUNATION_COUNT_(lunation_sky_) - 1;; index--) {
    lunation_cell_ cell;
    LUNATION_READ_(cell, lunation_sky_ + index);
    if (cell.west <= east && cell.south <= north) return cell.zodiac;
  }
}

static inline lunation_zodiac lunation_zodiac_(uint32_t time_s, uint32_t elongation, float latitude_rad) {
  const uint32_t longitude =
      elongation + (uint32_t)LUNATION_SUN_START_ + lunation_turned_(LUNATION_SUN_RATE_, time_s) +
      lunation_from_arcsec_(lunation_sum_(lunation_sun_arcsec_, LUNATION_COUNT_(lunation_sun_arcsec_), time_s));
  const uint8_t sign = lunation_sign_(longitude, latitude_rad * (1 + latitude_rad * latitude_rad / 3));
  return (lunation_zodiac)(sign == LUNATION_OFF_ZODIAC_ ? lunation_sign_(longitude, 0) : sign);
}

/* Returns the Moon, from the Earth's centre, at a count of seconds since 1970-01-01 00:00 UTC. */
static inline lunation_moon lunation_at(int64_t unix_s) {
  lunation_moon moon;
  memset(&moon, 0, sizeof moon);
  if (unix_s < LUNATION_START_S || unix_s >= LUNATION_END_S) return moon;
  const uint32_t time_s = (uint32_t)unix_s;
  const uint32_t elongation = lunation_elongation_(time_s, LUNATION_COUNT_(lunation_elongation_arcsec_));
  const float latitude_rad =
      LUNATION_ARCSEC_RAD_ * lunation_sum_(lunation_latitude_arcsec_, LUNATION_COUNT_(lunation_latitude_arcsec_), time_s);

  moon.valid = true;
  moon.waxing = elongation < 2 * LUNATION_QUARTER_TURN_;
  moon.distance_km =
      LUNATION_MEAN_DISTANCE_KM_ + lunation_sum_(lunation_distance_km_, LUNATION_COUNT_(lunation_distance_km_), time_s);
  /* The cosine of the angle from the Sun. The last term allows for the Sun not being infinitely far. */
  const float towards_sun = lunation_cos_(elongation) * (1 - latitude_rad * latitude_rad / 2);
  moon.illumination = (1 - towards_sun + moon.distance_km / 1.496e8f * (1 - towards_sun * towards_sun)) / 2;
  moon.age_days = lunation_age_days_(time_s, elongation);
  moon.phase = lunation_phase_(time_s, elongation);
  moon.zodiac = lunation_zodiac_(time_s, elongation, latitude_rad);
  return moon;
}

/* The names are the states of Lunation's sensors. On an AVR they take RAM, but only if they are used. */
static inline const char *lunation_phase_name(lunation_phase phase) {
  static const char names[][16] = {"new_moon",  "waxing_crescent", "first_quarter", "waxing_gibbous",
                                   "full_moon", "waning_gibbous",  "last_quarter",  "waning_crescent"};
  return (unsigned)phase < LUNATION_COUNT_(names) ? names[phase] : "";
}

static inline const char *lunation_zodiac_name(lunation_zodiac zodiac) {
  static const char names[][12] = {"aries", "taurus",  "gemini",      "cancer",    "leo",      "virgo",
                                   "libra", "scorpio", "sagittarius", "capricorn", "aquarius", "pisces"};
  return (unsigned)zodiac < LUNATION_COUNT_(names) ? names[zodiac] : "";
}

#endif

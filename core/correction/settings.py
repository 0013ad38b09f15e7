"""Every hand-set number of the estimator: its value, unit (in the name), reason, and the case that needs it.

A name that ends in `_SD` is a standard deviation. Ranges that the user can change are in the project's
`uncertainty` table, and the calibration's priors are in `calibration/priors.py`.
"""

# Sensors

SMOOTHING_HOURS = 1.25
"""Averages out logger noise and short on/off cycles. Case: a logger with 0.1 K of noise."""
OUTLIER_SDS = 3.0
"""A value this far from its neighbours is a real change, and is not smoothed. Case: a setpoint step."""
LEAST_NOISE_K = 0.005
"""No thermostat holds more exactly. Case: a simulated log, where the residuals are zero."""
COARSEST_ROUNDING_K = 0.6
"""Levels further apart are setpoints, and not a logger's resolution. Case: a log in whole °F."""

RADIANT_SHARE = (0.15, 0.15)
"""The prior mean and standard deviation of the surfaces' share in a reading. Case: a logger on a wall."""
DROOP_ERROR_SHARE = 0.5
"""Standard deviation of a valve's droop. Case: radiators of unknown size must not pass for such loggers."""

# Operation

CORRELATION_HOURS = 4.0
"""Residuals this far apart count as independent. Case: a quarter-hourly log would seem too sure."""
UNEXPLAINED_PRIORS = (0.05, 0.2)
"""The weight of a room that its thermostat does not explain, against 0.5 each for idling and holding, where
the setpoint is known and unknown. Cases: a room that is aired, or recovers at a capacity that nobody stated;
a pilot that heats 7 K past the baseline."""
OUTLIER_SHARE = 0.002
"""Of the modelled loads, which may be anything. Case: a door that is opened in an idle room."""
FLOATING_RANGE_K = 4.0
"""A room that no thermostat holds is equally likely anywhere in such a range. Case: any idle room."""
UNKNOWN_SETPOINT_SD_K = 2.0
"""Of a pilot's unlogged setpoint, about the baseline's. Case: preheating must not pass for cooling."""
HOLD_SD_K = (0.2, 0.5)
"""Of readings about a held setpoint: to start from, and at most. Case: on/off control with 1 K of swing."""
FLOATING_RATE_SD_K_PER_HOUR = 0.3
"""A room that stays much stiller than this is being held. Case: a pilot with no logged setpoints."""
MODE_HOURS = 48.0
"""Whether a zone heats or cools is judged with this much context. Case: preheating in a narrow deadband."""
LARGEST_OFFSET_K = 6.0
"""How far from the setpoint a held level is sought. Case: a baseline that is stated 5 K wrong."""
LEVEL_BLOCK_HOURS = 12.0
"""How often a neighbour's level may change. Case: a turned dial."""
CLEAR_NATS = 8.0
"""The evidence for such a change. Case: a cold spell must not pass for a dial."""
DOUBTFUL_PROBABILITY = 0.15
"""States between this and its complement are varied for the interval. Case: sun or preheating at noon."""
ROUNDS = 10
"""Of expectation-maximisation. Case: an exact log, whose scatter must fall from 0.2 K to nothing."""

LOAD_ERROR_SHARE = 0.3
"""Standard deviation of each term of the modelled load, as a share of it. Case: guessed U-values."""
STORAGE_ERROR_SHARE = 0.7
"""The same for the heat stored in air and furniture. Case: a quick fall must not pass for cooling."""
LOAD_ERROR_W_PER_M2 = 1.5
"""The same for gains that nobody stated. Case: an empty room with no windows."""
UNLOGGED_SUN_W_PER_M2 = 200.0
"""A fair day's sun on the windows at noon. Case: without irradiance, a sunny room looks heated."""
UNLOGGED_OUTDOOR_SD_K = 10.0
"""Of the outdoor temperature where there is no log of it. Case: a summer log with no outdoor sensor."""
LEAST_LOAD_ERROR = 0.003
"""As a share of its prior. Case: a simulated log, where the model is exact."""
LEAST_SIZING = 0.5
"""An emitter's capacity over its design load. Case: a radiator whose valve never opens fully in the log."""
LEAST_STANDBY_HOURS = 12
"""Of idling, to learn what a meter reads at rest. Case: a heat pump in a mild spell."""

# Baseline

LAGS_HOURS = (1.0, 6.0, 24.0)
"""With which weather and earlier setpoints act on a reading. Case: a logger that feels heavy walls."""
LEVEL_PER_K_SD = 0.02
"""Of the held level per kelvin outdoors. Case: radiator valves, which droop in the cold."""
LEVEL_PATTERN_SD_K = 0.1
"""Of the held level's response to sun, wind and the hour. Case: as above; data can widen it."""
LEVEL_PER_SETPOINT_SD = 0.1
"""Of the held level per kelvin of a recent setpoint change. Case: the first off day after a setback."""
SAME_LEVEL_K = 0.1
"""Setpoints or levels this close are the same. Case: setpoints logged in °F and rounded."""
NOTABLE_K = 0.25
"""A smaller offset, or difference from the stated baseline, gets no warning. Case: any real logger."""
DAY_QUANTILE = 0.1
"""A day is judged by its readings without this share of the lowest. Case: half an hour of airing."""

# Savings

AMPLE_KW = 1e4
"""More load than any change in temperature could take away. Case: a zone that is taken as always held."""
FORCED_DROOP_SHARE = 0.5
"""Of its own droop, for a zone that is made to follow a baseline log. Case: a heated floor would ring."""
NEGLIGIBLE_SHARE = 0.05
"""A smaller part of a whole is neither modelled nor warned of. Case: a trickle of standby."""
LEAST_BIAS_SHARE = 0.5
"""Of a sensor's bias, what applies even at the normal temperature. Case: a placebo under on/off control."""
WEIGHT_CLASS = 3.0
"""In heat capacity, from one weight class to the next. Case: a heated floor with no meter."""
TYPICAL_OUTDOOR_K = 3.0
"""How far a stated typical outdoor temperature may be out. Case: a COP curve, and no outdoor log."""

# Calibration

BLOCK_HOURS = 12
"""Savings depend on steady conductances. Case: by the hour, the model's quick errors would pose as those."""
DRIFT_HOURS = 18.0
"""How long a meter's error persists. Case: gains that differ from day to day."""
LEAST_METER_ERROR = 0.01
"""No model follows a meter more closely than this share of its usual size. Case: a simulated meter."""
STEADY_SHARE = 0.003
"""A meter that changes by less is idle or at capacity. Case: a floating room would pull U-values to zero."""
FIXED_LOAD_POWER = 3
"""A thermostat that acts in part of a block makes up for most of it. Case: a floor that is on or off."""
NUISANCE_SD = {
    "shape": 0.15,
    "schedule_w_per_m2": 0.5,
    "lag_hours": 0.15,
    "sun_lag_hours": 0.7,
    "quick_kwh_per_m2k": 0.003,
    "haze": 0.5,
    "other_loads": 0.1,
}
"""Of the daily shape of gains and sun, unstated schedules, a slow sensor, sun on heavy floors, furniture,
haze, and a main meter's other loads by weekday and weather. Case: each is in the occupied sites."""
STACK_DOUBLING_K = 80.0
"""A leak's flow goes as the root of pressure, half of which is stack effect at 20 K. Case: a windy winter."""
WEIGHING_ROUNDS, LONGEST_FIRST_STEP = 3, 0.6
"""Linear steps that estimate the noise, and their limit in log factors. Case: a wrong weight class."""
SETTLED_SHARE, MOST_EVALUATIONS = 0.002, 25
"""The optimiser stops when the objective or the point changes by less. Case: a plan typed in feet."""
FARTHEST_SDS = 4.0
"""No parameter goes further from its prior. Case: an open-plan house, whose doors grew 200 times."""
FOLDS = 7
"""Runs of days for cross-validation. Case: the calibration's own standard errors are far too small."""
MOST_DIRECTIONS = 20
"""Of the posterior, that are tried on the savings. Case: a hundred zones would take minutes."""
MANY_METERS = 12
"""Past this, only those near the pilot are used. Case: a hundred zones' meters would outvote its own."""
MOST_LOSS_RATIO = 1.6
"""Of the pilot's metered heat loss to the entered one. Case: a doubled meter, or undescribed fans."""

# Screening of meters

LEAST_METER_DAYS, LEAST_READINGS = 3, 60
"""To calibrate to, and to judge a meter by regression. Case: with fewer, a regression follows anything."""
CLEARLY_BETTER, GOOD_MISFIT = 0.75, 0.35
"""Another reading of a meter must cut its misfit to this share, and to below that. Case: swapped meters."""
WRONG_SCALE = 3.0
"""No building is this far from its drawing. Case: watts taken for kilowatts."""
STUCK_HOURS = 8
"""The shortest run of one reading that is looked into. Case: a heater that is off for the night."""
SELDOM_SHARE = 0.25
"""A meter is not judged on less running than this. Case: a furnace in summer reads only its fan."""

# Mishaps

SHUTDOWN_K = 3.0
"""No dial is turned this far in most rooms at once. Case: a holiday, which passed for savings."""
CLEAR_CORRELATION = 0.8
"""Of a zone's daily level with the off days. Case: a neighbour's dial can follow them loosely by chance."""
UNUSUAL_SDS, UNUSUAL_SHARE = 6.0, 0.15
"""A day's metered use is unusual this far from its prediction, by both. Case: a window left open."""

from hypothesis import HealthCheck, settings

# The same examples on every run. The test plugin's automatic fixtures hold no state that matters here.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=300,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")

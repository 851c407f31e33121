from hypothesis import HealthCheck, settings

# Seeded and quick, and never judged by the clock.
settings.register_profile(
    "book",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("book")

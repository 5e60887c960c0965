"""A static atmosphere: right in order of magnitude, but blind to solar activity."""

# Drag is this times Cd * area / mass, density and speed^2: one half, and 1000 m to the km.
DRAG_FACTOR = 500.0
REENTRY_HEIGHT = 100.0
TOP = 2500.0

# Base (km), density there (kg/m^3) and scale height (km), from the exponential model of Vallado,
# Fundamentals of Astrodynamics and Applications.
LAYERS = (
    (100.0, 5.297e-7, 5.877), (110.0, 9.661e-8, 7.263), (120.0, 2.438e-8, 9.473),
    (130.0, 8.484e-9, 12.636), (140.0, 3.845e-9, 16.149), (150.0, 2.070e-9, 22.523),
    (180.0, 5.464e-10, 29.740), (200.0, 2.789e-10, 37.105), (250.0, 7.248e-11, 45.546),
    (300.0, 2.418e-11, 53.628), (350.0, 9.518e-12, 53.298), (400.0, 3.725e-12, 58.515),
    (450.0, 1.585e-12, 60.828), (500.0, 6.967e-13, 63.822), (600.0, 1.454e-13, 71.835),
    (700.0, 3.614e-14, 88.667), (800.0, 1.170e-14, 124.64), (900.0, 5.245e-15, 181.05),
    (1000.0, 3.019e-15, 268.00),
)  # fmt: skip

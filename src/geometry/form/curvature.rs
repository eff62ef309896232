//! Curvature from the change of the normals, after Rusinkiewicz, "Estimating Curvatures and Their
//! Derivatives on Triangle Meshes". It is positive where a surface is convex.

use glam::{Mat2, Mat3, Vec2, Vec3};

use super::smooth_surface::SmoothSurface;

/// The shape operator of a triangle: it maps a step in the triangle to the change of the normal.
pub fn of_triangle(surface: &SmoothSurface, triangle: [u32; 3]) -> Mat3 {
    let [a, b, c] = surface.corners(triangle);
    let [at_a, at_b, at_c] = triangle.map(|point| surface.normals[point as usize]);
    let (normal, double_area) = (b - a).cross(c - a).normalize_and_length();
    // The gradients of the barycentric coordinates of b and c.
    let (to_b, to_c) = (normal.cross(a - c) / double_area, normal.cross(b - a) / double_area);
    let outer =
        |change: Vec3, along: Vec3| Mat3::from_cols(change * along.x, change * along.y, change * along.z);
    let operator = outer(at_b - at_a, to_b) + outer(at_c - at_a, to_c);
    if operator.is_finite() { (operator + operator.transpose()) * 0.5 } else { Mat3::ZERO }
}

/// The mean of those around each point, by their angles there.
pub fn at_points(surface: &SmoothSurface) -> Vec<Mat3> {
    let mut sums = vec![(Mat3::ZERO, 1e-6); surface.positions.len()];
    for &triangle in &surface.triangles {
        let (operator, corners) = (of_triangle(surface, triangle), surface.corners(triangle));
        for (corner, point) in triangle.into_iter().enumerate() {
            let [next, last] =
                [1, 2].map(|step| (corners[(corner + step) % 3] - corners[corner]).normalize_or_zero());
            let (angle, (sum, weight)) = (next.dot(last).clamp(-1.0, 1.0).acos(), &mut sums[point as usize]);
            (*sum, *weight) = (*sum + operator * angle, *weight + angle);
        }
    }
    sums.into_iter().map(|(sum, weight)| sum / weight).collect()
}

/// The principal curvatures and their directions. The first is the larger in size.
#[derive(Clone, Copy)]
pub struct Principal {
    pub curvatures: Vec2,
    pub directions: [Vec3; 2],
}

impl Principal {
    pub fn of(operator: &Mat3, normal: Vec3) -> Self {
        let (u, v) = normal.any_orthonormal_pair();
        let Vec3 { x: uu, y: uv, z: vv } = in_frame(operator, [u, v]);
        let (mean, spread) = ((uu + vv) / 2.0, ((uu - vv) / 2.0).hypot(uv));
        let (sin, cos) = (0.5 * (2.0 * uv).atan2(uu - vv)).sin_cos();
        let highest = cos * u + sin * v;
        let (first, spread) = if mean >= 0.0 { (highest, spread) } else { (normal.cross(highest), -spread) };
        Self { curvatures: Vec2::new(mean + spread, mean - spread), directions: [first, normal.cross(first)] }
    }
}

/// The three entries of the second fundamental form in a tangent frame.
fn in_frame(operator: &Mat3, [u, v]: [Vec3; 2]) -> Vec3 {
    Vec3::new(u.dot(*operator * u), u.dot(*operator * v), v.dot(*operator * v))
}

/// The four entries of the curvature's derivative in the frame `axes`, fitted to a point's neighbours.
pub fn derivative(surface: &SmoothSurface, operators: &[Mat3], point: usize, axes: [Vec3; 2]) -> [f32; 4] {
    let (own, unit) = (in_frame(&operators[point], axes), surface.reach(point));
    let (mut moments, mut sums) = (Mat2::ZERO, [Vec2::ZERO; 3]);
    for other in surface.neighbours(point) {
        let offset = (surface.positions[other] - surface.positions[point]) / unit;
        let step = Vec2::from(axes.map(|axis| axis.dot(offset)));
        let change = (in_frame(&operators[other], axes) - own) / unit;
        moments += Mat2::from_cols(step * step.x, step * step.y);
        (0..3).for_each(|entry| sums[entry] += step * change[entry]);
    }
    let [uu, uv, vv] = sums.map(|sum| moments.inverse_or_zero() * sum);
    [uu.x, (uu.y + 2.0 * uv.x) / 3.0, (2.0 * uv.y + vv.x) / 3.0, vv.y]
}

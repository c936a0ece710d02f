//! The graph of a function as a few hundred points, with no narrow peak or pulse left out.

const COLUMNS: u32 = 300;

/// Even steps from `low` to `high`. Between two of them come the lowest and the highest of the `places` there,
/// which are in order, if they stand out.
pub fn outline(
    f: &dyn Fn(f64) -> f64,
    (low, high): (f64, f64),
    places: &mut dyn Iterator<Item = f64>,
) -> Vec<(f64, f64)> {
    let step =
        |i: u32| if i == COLUMNS { high } else { low + (high - low) * f64::from(i) / f64::from(COLUMNS) };
    let mut places = places.skip_while(|&x| x <= low).peekable();
    let mut points = vec![(low, f(low))];
    for right in (1..=COLUMNS).map(step).map(|x| (x, f(x))) {
        let left = points[points.len() - 1];
        let (mut lowest, mut highest) = if left.1 < right.1 { (left, right) } else { (right, left) };
        while let Some(x) = places.next_if(|&x| x < right.0) {
            match f(x) {
                y if y < lowest.1 => lowest = (x, y),
                y if y > highest.1 => highest = (x, y),
                _ => {}
            }
        }
        let extremes = if lowest.0 < highest.0 { [lowest, highest] } else { [highest, lowest] };
        points.extend(extremes.into_iter().filter(|&(x, _)| left.0 < x && x < right.0).chain([right]));
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{formula::Formula, quadrature::Integral};

    #[test]
    fn every_pulse_is_drawn() {
        let f = Formula::parse("0.51 < x - floor(x) < 0.511", &["x"]).unwrap().expression();
        let integral = Integral::proved(&f, 0.0, 60.0).unwrap();
        let points = outline(&|x| f.at(&[x]), (0.0, 60.0), &mut integral.places(8));
        assert_eq!(points.iter().filter(|point| point.1 == 1.0).count(), 60);
        assert!(points.is_sorted_by_key(|point| point.0));
    }
}

//! What can be asked for, and by which methods.

use crate::math::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Coord {
    X,
    Y,
}

impl Coord {
    pub const BOTH: [Coord; 2] = [Coord::X, Coord::Y];

    pub fn other(self) -> Coord {
        if self == Coord::X { Coord::Y } else { Coord::X }
    }

    pub fn letter(self) -> &'static str {
        ["x", "y"][self as usize]
    }

    pub fn name(self) -> Name {
        Name::new(self.letter())
    }

    /// A point with `own` in this coordinate.
    pub fn point<T>(self, own: T, other: T) -> [T; 2] {
        if self == Coord::X { [own, other] } else { [other, own] }
    }
}

impl<T> std::ops::Index<Coord> for [T; 2] {
    type Output = T;
    fn index(&self, coord: Coord) -> &T {
        &self[coord as usize]
    }
}

/// ∫xⁱyʲ dA, given by i and j, which add up to 2 at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Moment(pub [u8; 2]);

impl Moment {
    pub const AREA: Moment = Moment([0, 0]);
    pub const PRODUCT: Moment = Moment([1, 1]);

    pub fn of(coord: Coord, power: u8) -> Moment {
        Moment(coord.point(power, 0))
    }

    /// Each coordinate as often as it is a factor.
    pub fn factors(self) -> Vec<Coord> {
        Coord::BOTH.into_iter().flat_map(|coord| std::iter::repeat_n(coord, self.0[coord].into())).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Inertia {
    /// Of this coordinate, so about the other axis: `Square(Y)` is ∫y²dA.
    Square(Coord),
    Product,
    Polar,
}

impl Inertia {
    pub const ALL: [Inertia; 4] =
        [Inertia::Square(Coord::Y), Inertia::Square(Coord::X), Inertia::Product, Inertia::Polar];

    fn index(self) -> usize {
        Inertia::ALL.iter().position(|inertia| *inertia == self).unwrap_or(0)
    }

    /// The moments that add up to it.
    pub fn moments(self) -> Vec<Moment> {
        match self {
            Inertia::Square(coord) => vec![Moment::of(coord, 2)],
            Inertia::Product => vec![Moment::PRODUCT],
            Inertia::Polar => vec![Moment::of(Coord::Y, 2), Moment::of(Coord::X, 2)],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum About {
    Centroid(Inertia),
    Origin(Inertia),
    Axis(Name),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    Area,
    /// Of this coordinate: `First(Y)` is Qx.
    First(Coord),
    Centroid(Coord),
    Second(About),
    Gyration(About),
    /// True for the larger.
    Principal(bool),
    PrincipalAngle,
    /// True for the fibre where the coordinate is greatest.
    Modulus(Coord, bool),
}

impl Quantity {
    pub fn central(inertia: Inertia) -> Quantity {
        Quantity::Second(About::Centroid(inertia))
    }

    pub fn drawn(inertia: Inertia) -> Quantity {
        Quantity::Second(About::Origin(inertia))
    }

    /// Everything that applies to a shape with these axes, in the order of a page.
    pub fn all(axes: &[Name]) -> Vec<Quantity> {
        use Quantity::*;
        let abouts = || {
            let named = axes.iter().cloned().map(About::Axis);
            Inertia::ALL.map(About::Centroid).into_iter().chain(Inertia::ALL.map(About::Origin)).chain(named)
        };
        let has_radius =
            |about: &About| !matches!(about, About::Centroid(Inertia::Product) | About::Origin(Inertia::Product));
        let mut all = vec![Area, First(Coord::Y), First(Coord::X), Centroid(Coord::X), Centroid(Coord::Y)];
        all.extend(abouts().map(Second).chain(abouts().filter(has_radius).map(Gyration)));
        all.extend([Principal(true), Principal(false), PrincipalAngle]);
        all.extend([
            Modulus(Coord::Y, true),
            Modulus(Coord::Y, false),
            Modulus(Coord::X, false),
            Modulus(Coord::X, true),
        ]);
        all
    }

    /// As users type it, and as it is typeset.
    fn spellings(&self) -> [String; 2] {
        let pick = |inertia: &Inertia, typed: [&str; 4], set: [&str; 4]| {
            [typed[inertia.index()].into(), set[inertia.index()].into()]
        };
        let same = |text: String| [text.clone(), text];
        match self {
            Quantity::Area => same("A".into()),
            Quantity::First(coord) => [format!("Q{}", coord.other().letter()), format!("Q_{}", coord.other().letter())],
            Quantity::Centroid(coord) => same(format!("{}bar", coord.letter())),
            Quantity::Second(About::Centroid(i)) => pick(i, ["Ixx", "Iyy", "Ixy", "J"], ["I_xx", "I_yy", "I_xy", "J"]),
            Quantity::Second(About::Origin(i)) => {
                pick(i, ["Ix_O", "Iy_O", "Ixy_O", "J_O"], ["I_x", "I_y", "I_xy_O", "J_O"])
            }
            Quantity::Gyration(About::Centroid(i)) => pick(i, ["kxx", "kyy", "", "kzz"], ["k_xx", "k_yy", "", "k_zz"]),
            Quantity::Gyration(About::Origin(i)) => pick(i, ["kx_O", "ky_O", "", "k_O"], ["k_x", "k_y", "", "k_O"]),
            Quantity::Second(About::Axis(name)) => same(format!("I_{name}")),
            Quantity::Gyration(About::Axis(name)) => same(format!("k_{name}")),
            Quantity::Principal(larger) => {
                [format!("I{}", 2 - u8::from(*larger)), format!("I_{}", 2 - u8::from(*larger))]
            }
            Quantity::PrincipalAngle => same("theta_p".into()),
            Quantity::Modulus(coord, upper) => {
                same(format!("Z_{}", [["left", "right"], ["bottom", "top"]][*coord][usize::from(*upper)]))
            }
        }
    }

    pub fn key(&self) -> String {
        let [key, _] = self.spellings();
        key
    }

    pub fn symbol(&self) -> Name {
        Name::new(&self.spellings()[1])
    }

    /// The same with x and y exchanged, where that is another quantity that the same steps would find.
    pub fn transposed(&self) -> Option<Quantity> {
        match self {
            Quantity::First(coord) => Some(Quantity::First(coord.other())),
            Quantity::Centroid(coord) => Some(Quantity::Centroid(coord.other())),
            Quantity::Second(About::Centroid(Inertia::Square(coord))) => {
                Some(Quantity::central(Inertia::Square(coord.other())))
            }
            Quantity::Second(About::Origin(Inertia::Square(coord))) => {
                Some(Quantity::drawn(Inertia::Square(coord.other())))
            }
            _ => None,
        }
    }

    /// The power of length in it. The angle has none.
    pub fn power(&self) -> i32 {
        match self {
            Quantity::PrincipalAngle => 0,
            Quantity::Centroid(_) | Quantity::Gyration(_) => 1,
            Quantity::Area => 2,
            Quantity::First(_) | Quantity::Modulus(..) => 3,
            Quantity::Second(_) | Quantity::Principal(_) => 4,
        }
    }

    /// In words that start with a capital.
    pub fn description(&self) -> String {
        let place = |about: &About| match about {
            About::Centroid(Inertia::Square(coord)) => format!("the centroidal {}-axis", coord.other().letter()),
            About::Origin(Inertia::Square(coord)) => format!("the {}-axis", coord.other().letter()),
            About::Centroid(Inertia::Product) => "the centroidal axes".into(),
            About::Origin(Inertia::Product) => "the axes as drawn".into(),
            About::Centroid(Inertia::Polar) => "the centroid".into(),
            About::Origin(Inertia::Polar) => "the origin".into(),
            About::Axis(name) => name.to_string(),
        };
        match self {
            Quantity::Area => "Area".into(),
            Quantity::First(coord) => format!("First moment about the {}-axis", coord.other().letter()),
            Quantity::Centroid(coord) => format!("Centroid, from the {}-axis", coord.other().letter()),
            Quantity::Second(about @ (About::Centroid(Inertia::Product) | About::Origin(Inertia::Product))) => {
                format!("Product of area about {}", place(about))
            }
            Quantity::Second(about @ (About::Centroid(Inertia::Polar) | About::Origin(Inertia::Polar))) => {
                format!("Polar moment about {}", place(about))
            }
            Quantity::Second(about) => format!("Second moment about {}", place(about)),
            Quantity::Gyration(about) => format!("Radius of gyration about {}", place(about)),
            Quantity::Principal(larger) => format!("{} principal moment", if *larger { "Greater" } else { "Lesser" }),
            Quantity::PrincipalAngle => "Angle of the major principal axis".into(),
            Quantity::Modulus(..) => format!("Elastic modulus, {} fibre", &self.key()[2..]),
        }
    }

    /// Whether `word` is the name of a quantity that every shape has.
    pub fn is_name(word: &str) -> bool {
        static KEYS: std::sync::LazyLock<Vec<String>> =
            std::sync::LazyLock::new(|| Quantity::all(&[]).iter().map(Quantity::key).collect());
        word == "Izz" || KEYS.iter().any(|key| key == word)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Horizontal,
    Vertical,
    Polar,
    Rings,
    Direct,
    ParallelAxis,
}

impl Method {
    pub const ALL: [Method; 6] =
        [Method::Horizontal, Method::Vertical, Method::Polar, Method::Rings, Method::Direct, Method::ParallelAxis];

    pub fn name(self) -> &'static str {
        ["horizontal", "vertical", "polar", "rings", "direct", "parallel_axis"][self as usize]
    }

    /// Whether it chooses the element, not the route to a centroidal moment.
    pub fn is_element(self) -> bool {
        !matches!(self, Method::Direct | Method::ParallelAxis)
    }
}

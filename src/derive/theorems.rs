//! The theorems that derivations lean on, each with its proof.

use super::figure::theorem_figures;
use super::{Block, Chain};
use crate::math::{Expr, Func, Name, Relation, prose};

fn chain(left: Expr, lines: Vec<Expr>) -> Block {
    let (boxed, lines) = (Some(lines.len() - 1), lines.into_iter().map(|line| (Relation::Equal, line)).collect());
    Block::Chain(Chain {
        left,
        lines,
        boxed,
        quantity: String::new(),
        frame: Box::default(),
        stands_for: None,
        is_particular: false,
    })
}

/// Each one's anchor, and its section, which starts with a heading.
pub fn theorems() -> [(&'static str, Vec<Block>); 3] {
    let [parallel, perpendicular, gyration] = theorem_figures().map(Block::Figure);
    let [x, y, r, h, k, area] = ["x", "y", "r", "h", "k", "A"].map(Expr::sym);
    let [about_ab, central, polar, about_x, about_y] = ["I_AB", "I_xx", "J_O", "I_x", "I_y"].map(Expr::sym);
    let (element, square) = (Expr::Differential(Name::new("A")), |base: &Expr| base.clone().powi(2));
    let parallel = vec![
        Block::Heading("The parallel-axis theorem".into()),
        Block::Paragraph(prose!(
            "The second moment about any axis is the one about the parallel axis through the centroid, plus the area times the square of the distance ",
            &h,
            " between them."
        )),
        parallel,
        Block::Paragraph(prose!(
            "Measure ",
            &y,
            " from the axis through the centroid G. An element ",
            &element,
            " is then at distance ",
            y.clone() + h.clone(),
            " from AB. The first moment ",
            y.clone().over_area(),
            " about an axis through the centroid is zero, which is what defines the centroid, so the middle term below drops out:"
        )),
        chain(
            about_ab.clone(),
            vec![
                square(&(y.clone() + h.clone())).over_area(),
                square(&y).over_area()
                    + Expr::int(2) * h.clone() * y.clone().over_area()
                    + square(&h) * Expr::ONE.over_area(),
                central + area.clone() * square(&h),
            ],
        ),
        Block::Paragraph(prose!(
            "So of all parallel axes, the one through the centroid has the least second moment. One of the two axes must pass through the centroid."
        )),
    ];
    let perpendicular = vec![
        Block::Heading("The perpendicular-axis theorem".into()),
        Block::Paragraph(prose!(
            "The polar moment about a point is the sum of the second moments about any two axes at right angles through that point."
        )),
        perpendicular,
        Block::Paragraph(prose!(
            "By Pythagoras' theorem, the square of an element's distance ",
            &r,
            " from O is ",
            square(&x) + square(&y),
            ", so"
        )),
        chain(
            polar,
            vec![
                square(&r).over_area(),
                (square(&y) + square(&x)).over_area(),
                square(&y).over_area() + square(&x).over_area(),
                about_x + about_y,
            ],
        ),
    ];
    let gyration = vec![
        Block::Heading("The radius of gyration".into()),
        Block::Paragraph(prose!(
            "Gather the whole area into a thin strip parallel to an axis. The radius of gyration ",
            &k,
            " is the distance at which that strip has the same second moment as the shape."
        )),
        gyration,
        Block::Paragraph(prose!("The strip's second moment is ", area.clone() * square(&k), ", so")),
        chain(k, vec![Func::Sqrt.of(about_ab / area)]),
    ];
    [("parallel-axis", parallel), ("perpendicular-axis", perpendicular), ("radius-of-gyration", gyration)]
}

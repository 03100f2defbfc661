mod algebra;
mod math;
mod syntax;
mod calculus;
mod shape;

#![allow(dead_code)]
mod algebra;
mod budget;
mod fault;
mod poly;
mod ring;

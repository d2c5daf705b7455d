#![allow(dead_code)]
mod budget;
mod fault;
mod poly;
mod ring;

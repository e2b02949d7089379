//! The tables of switches and parameters, which the compiler gathers from the list of methods.

use cutbench_solver::Parameter;

use crate::methods::METHODS;

/// The name and summary of each ingredient. Variant `bp` has them all.
pub const SWITCHES: &[(&str, &str)] = ALL_SWITCHES.0.split_at(ALL_SWITCHES.1).0;
/// The table of `bp`'s parameters. None is needed for a correct answer.
pub const PARAMETERS: &[Parameter] = ALL_PARAMETERS.0.split_at(ALL_PARAMETERS.1).0;

/// The room in each table. A method too many for it is an error at compile time.
const ROOM: usize = 64;

const ALL_SWITCHES: ([(&str, &str); ROOM], usize) = {
    let (mut table, mut count, mut method) = ([("", ""); ROOM], 0, 0);
    while method < METHODS.len() {
        let (switches, mut at) = (METHODS[method].switches, 0);
        while at < switches.len() {
            table[count] = (switches[at].name, switches[at].summary);
            (count, at) = (count + 1, at + 1);
        }
        method += 1;
    }
    (table, count)
};

const ALL_PARAMETERS: ([Parameter; ROOM], usize) = {
    let (mut table, mut count, mut method) = ([Parameter::whole("", 0, 0..=0, ""); ROOM], 0, 0);
    while method < METHODS.len() {
        let (parameters, mut at) = (METHODS[method].parameters, 0);
        while at < parameters.len() {
            table[count] = parameters[at];
            (count, at) = (count + 1, at + 1);
        }
        method += 1;
    }
    (table, count)
};

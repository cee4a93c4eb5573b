//! The bugs that can be planted in the interpreter.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bug {
    LessIsSigned,
    ShiftCountIsNarrow,
    RemainderOverflows,
    TeeDoesNotWrite,
    LoadDropsSign,
    AddressWraps,
    CopyRunsForwards,
    ArgumentsAreReversed,
    BranchKeepsOperands,
    TableHasNoDefault,
}

impl Bug {
    pub const ALL: [(Bug, &str); 10] = [
        (Bug::LessIsSigned, "`lt_u` compares with signs"),
        (
            Bug::ShiftCountIsNarrow,
            "`i64.shl` takes its count modulo 32",
        ),
        (
            Bug::RemainderOverflows,
            "`rem_s` traps on the least integer and -1",
        ),
        (Bug::TeeDoesNotWrite, "`local.tee` does not write"),
        (Bug::LoadDropsSign, "a signed load fills with zeros"),
        (Bug::AddressWraps, "address plus offset wraps at 32 bits"),
        (
            Bug::CopyRunsForwards,
            "`memory.copy` overwrites its own source",
        ),
        (Bug::ArgumentsAreReversed, "`call` reverses its arguments"),
        (
            Bug::BranchKeepsOperands,
            "a branch leaves the block's operands behind",
        ),
        (
            Bug::TableHasNoDefault,
            "`br_table` takes its last target for the default",
        ),
    ];
}

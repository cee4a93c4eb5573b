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
    SelectWantsOne,
    ExtendDropsSign,
    ShiftDropsSign,
    TrailingZerosAreWide,
    GrowGivesNewSize,
    QuotientRoundsDown,
    GlobalIsNarrow,
    AtLeastIsStrict,
    StoreIsWide,
    FillIsShort,
}

impl Bug {
    /// The first ten guided changes to random search. The others were kept aside to check those.
    pub const ALL: [(Bug, &str); 20] = [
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
        (Bug::SelectWantsOne, "`select` takes only 1 for true"),
        (Bug::ExtendDropsSign, "`i64.extend_i32_s` fills with zeros"),
        (Bug::ShiftDropsSign, "`i32.shr_s` fills with zeros"),
        (Bug::TrailingZerosAreWide, "`i32.ctz` of zero is 64"),
        (Bug::GrowGivesNewSize, "`memory.grow` gives the new size"),
        (Bug::QuotientRoundsDown, "`div_s` rounds down"),
        (Bug::GlobalIsNarrow, "`global.set` keeps 32 bits"),
        (Bug::AtLeastIsStrict, "`ge_s` is false of equal numbers"),
        (Bug::StoreIsWide, "`store16` writes four bytes"),
        (Bug::FillIsShort, "`memory.fill` leaves out the last byte"),
    ];
}

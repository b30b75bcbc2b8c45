//! The rings that the benchmark times unless it is given some.

/// Each modulus, with the logs of two lengths. Its width is on one side of a limit of some method.
const RINGS: [(u64, [u32; 2]); 20] = [
    (257, [5, 7]),
    (3329, [6, 8]),
    (7681, [8, 7]),
    (12289, [10, 9]),
    (18433, [9, 7]),
    (40961, [8, 11]),
    (65537, [8, 12]),
    (8_380_417, [8, 10]),
    (132_120_577, [10, 6]),
    (469_762_049, [9, 12]),
    (1_073_479_681, [12, 7]),
    (2_013_265_921, [10, 8]),
    (4_293_918_721, [8, 10]),
    (68_719_403_009, [12, 7]),
    (562_949_948_178_433, [10, 8]),
    (2_251_799_813_554_177, [11, 7]),
    (36_028_797_018_652_673, [11, 8]),
    (1_152_921_504_606_584_833, [10, 12]),
    (4_611_686_018_425_815_041, [12, 8]),
    (0xffff_ffff_0000_0001, [10, 7]),
];

/// Each first length has the keys of the peers, and each second the default ones.
pub fn all() -> Vec<String> {
    let specs = |(q, [first, second]): (u64, [u32; 2])| {
        let layers = first.min((q - 1).trailing_zeros() - 1);
        [
            format!(
                "q = {q}, n = 2^{first}, negacyclic, layers = {layers}, order = bit_reversed, input = reduced"
            ),
            format!("q = {q}, n = 2^{second}, cyclic"),
        ]
    };
    RINGS.into_iter().flat_map(specs).collect()
}

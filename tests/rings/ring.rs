//! What a spec says, and the results that it defines, in plain integers.

use fastrand::Rng;
use ntt_generic::Variant;
use num_bigint::BigInt;

pub struct Ring {
    /// Its entries must be plain: a modulus is decimal or `2^k`, with an optional decimal offset.
    pub spec: String,
    pub q: BigInt,
    pub n: usize,
    pub variant: Variant,
}

impl Ring {
    pub fn read(spec: &str) -> Self {
        let variant = [("negacyclic", Variant::Negacyclic), ("linear", Variant::Linear)]
            .into_iter()
            .find(|(word, _)| spec.contains(word));
        let mut ring = Self {
            spec: spec.to_owned(),
            q: BigInt::ZERO,
            n: 0,
            variant: variant.map_or(Variant::Cyclic, |named| named.1),
        };
        ring.q = ring.number("q").expect("a modulus");
        ring.n = ring.number("n").expect("a length").try_into().unwrap();
        ring
    }

    pub fn has(&self, word: &str) -> bool {
        self.spec.contains(word)
    }

    fn value(&self, key: &str) -> Option<&str> {
        self.spec.split(", ").find_map(|entry| entry.strip_prefix(key)?.strip_prefix(" = "))
    }

    pub fn number(&self, key: &str) -> Option<BigInt> {
        let term = |text: &str| match text.split_once('^') {
            Some((base, exponent)) => {
                base.parse::<BigInt>().unwrap().pow(exponent.parse().unwrap())
            }
            None => text.parse().unwrap(),
        };
        Some(
            self.value(key)?
                .trim_start_matches("..=")
                .replace(" - ", " + -")
                .split(" + ")
                .map(term)
                .sum(),
        )
    }

    /// Those that the key `functions` lists. It must be the last key.
    pub fn listed_functions(&self) -> Vec<&str> {
        let list =
            self.spec.split_once("functions = [").map(|(_, list)| list.trim_end_matches(']'));
        list.into_iter().flat_map(|list| list.split(", ")).collect()
    }

    pub fn has_transform(&self) -> bool {
        self.variant != Variant::Linear && !self.has("multiply_only")
    }

    /// The number of points of the transform at the length `n`.
    pub fn points(&self, n: usize) -> usize {
        match self.number("layers") {
            _ if !self.has_transform() => 1,
            Some(layers) => 1 << u32::try_from(layers).unwrap(),
            None => n,
        }
    }

    pub fn limbs(&self) -> usize {
        (&self.q - 1u32).bits().div_ceil(64) as usize
    }

    pub fn coset(&self) -> BigInt {
        self.residue(&self.number("coset").unwrap_or(1.into()))
    }

    pub fn residue(&self, x: &BigInt) -> BigInt {
        (x % &self.q + &self.q) % &self.q
    }

    /// The `residue` as a kernel gives it: in two's complement, where a signed type wraps at q.
    pub fn element(&self, residue: &BigInt) -> BigInt {
        let bits = self.value("elem").and_then(|name| name.strip_prefix('i')?.parse::<u32>().ok());
        let wraps = bits.is_some_and(|bits| self.q == BigInt::from(1) << bits);
        if wraps && residue * 2 >= self.q { residue - &self.q } else { residue.clone() }
    }

    /// The least valid input, and the greatest.
    fn extremes(&self) -> [BigInt; 2] {
        let narrowest =
            (&self.q - 1u32).bits().max(16).next_power_of_two().min(64) as usize * self.limbs();
        let (is_signed, bits) = self
            .value("elem")
            .map_or((false, narrowest), |elem| (elem.starts_with('i'), elem[1..].parse().unwrap()));
        let least = -(BigInt::from(is_signed) << (bits - 1));
        match self.has("reduced") {
            true if self.q < BigInt::from(1) << bits => [BigInt::ZERO, &self.q - 1],
            _ => [least.clone(), least + (BigInt::from(1) << bits) - 1],
        }
    }

    /// Round 0 has only q − 1, which makes the greatest sums, and round 1 only the greatest input.
    pub fn inputs(&self, length: usize, round: usize, rng: &mut Rng) -> Vec<BigInt> {
        let [least, greatest] = self.extremes();
        let value = |_| match if round < 2 { round } else { rng.usize(..12) } {
            0 => self.element(&(&self.q - 1)),
            1 => greatest.clone(),
            2 => least.clone(),
            _ => {
                (0..=self.limbs()).fold(BigInt::ZERO, |upper, _| (upper << 64u32) + rng.u64(..))
                    % (&greatest - &least + 1)
                    + &least
            }
        };
        (0..length).map(value).collect()
    }

    /// Coefficient `k` of the product.
    pub fn coefficient(&self, a: &[BigInt], b: &[BigInt], k: usize) -> BigInt {
        let unreduced = |k: usize| -> BigInt {
            a.iter().zip((0..=k).rev()).filter_map(|(x, j)| Some(x * b.get(j)?)).sum()
        };
        let wrap = match self.variant {
            Variant::Linear => return self.residue(&unreduced(k)),
            Variant::Negacyclic => (-1).into(),
            _ => self.coset().modpow(&a.len().into(), &self.q),
        };
        self.residue(&(unreduced(k) + wrap * unreduced(k + a.len())))
    }

    /// Element `index` of the transform with this `root`, by Horner's rule.
    pub fn value_at(&self, a: &[BigInt], root: &BigInt, index: usize) -> BigInt {
        let points = self.points(a.len());
        let (block, mut k) = (a.len() / points, index / (a.len() / points));
        if self.has("bit_reversed") {
            k = k.reverse_bits().checked_shr(usize::BITS - points.ilog2()).unwrap_or(0);
        }
        let exponent = if self.variant == Variant::Negacyclic { 2 * k + 1 } else { k };
        let point =
            root.modpow(&exponent.into(), &self.q) * self.coset().modpow(&block.into(), &self.q);
        let column = a[index % block..].iter().step_by(block);
        self.residue(&column.rev().fold(BigInt::ZERO, |upper, x| (upper * &point + x) % &self.q))
    }
}

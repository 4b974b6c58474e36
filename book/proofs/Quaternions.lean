/-
The quaternions over an ordered field meet every assumption that the theorems make. Each law is
checked part by part, where it is an identity between polynomials over the field.
-/
import Definitions

namespace Quaternion

variable {F : Type}

section
variable [Field F]

attribute [local instance] Lean.Grind.Semiring.natCast Lean.Grind.Ring.intCast

def real (x : F) : Quaternion F := ⟨x, 0, 0, 0⟩

instance (k : Nat) : OfNat (Quaternion F) k := ⟨real (OfNat.ofNat k)⟩
instance : Neg (Quaternion F) := ⟨fun q => ⟨-q.a, -q.b, -q.c, -q.d⟩⟩
instance : Sub (Quaternion F) := ⟨fun p q => p + -q⟩
instance : Pow (Quaternion F) Nat := ⟨fun q k => k.repeat (· * q) 1⟩

/-- The square of the modulus. -/
def square (q : Quaternion F) : F := q.a ^ 2 + q.b ^ 2 + q.c ^ 2 + q.d ^ 2

instance : Inv (Quaternion F) := ⟨fun q => real q.square⁻¹ * ⟨q.a, -q.b, -q.c, -q.d⟩⟩

theorem ofNat_def (k : Nat) :
    (no_index (OfNat.ofNat k) : Quaternion F) = real (OfNat.ofNat k) := rfl
theorem add_def (p q : Quaternion F) : p + q = ⟨p.a + q.a, p.b + q.b, p.c + q.c, p.d + q.d⟩ := rfl
theorem neg_def (q : Quaternion F) : -q = ⟨-q.a, -q.b, -q.c, -q.d⟩ := rfl
theorem sub_def (p q : Quaternion F) : p - q = p + -q := rfl
theorem inv_def (q : Quaternion F) : q⁻¹ = real q.square⁻¹ * ⟨q.a, -q.b, -q.c, -q.d⟩ := rfl
theorem mul_def (p q : Quaternion F) : p * q =
    ⟨p.a * q.a - p.b * q.b - p.c * q.c - p.d * q.d,
     p.a * q.b + p.b * q.a + p.c * q.d - p.d * q.c,
     p.a * q.c - p.b * q.d + p.c * q.a + p.d * q.b,
     p.a * q.d + p.b * q.c - p.c * q.b + p.d * q.a⟩ := rfl

/-- Write equations between quaternions as equations between their parts. -/
macro "to_parts" place:(Lean.Parser.Tactic.location)? : tactic =>
  `(tactic| simp only [Quaternion.ext_iff, ofNat_def, add_def, neg_def, sub_def, inv_def, mul_def,
    real] $(place)?)

/-- Prove an equation between quaternions, one part at a time. -/
macro "by_parts" : tactic => `(tactic| (intros; to_parts; and_intros <;> grind))

instance ring : Ring (Quaternion F) where
  natCast := ⟨fun k => real k⟩
  intCast := ⟨fun k => real k⟩
  nsmul := ⟨fun k q => real (k : F) * q⟩
  zsmul := ⟨fun k q => real (k : F) * q⟩
  add_zero := by by_parts
  add_comm := by by_parts
  add_assoc := by by_parts
  neg_add_cancel := by by_parts
  sub_eq_add_neg _ _ := rfl
  mul_assoc := by by_parts
  mul_one := by by_parts
  one_mul := by by_parts
  zero_mul := by by_parts
  mul_zero := by by_parts
  left_distrib := by by_parts
  right_distrib := by by_parts
  pow_zero _ := rfl
  pow_succ _ _ := rfl
  -- The rest says that whole numbers mean in the quaternions what they mean in the field.
  ofNat_succ k := by
    have := Lean.Grind.Semiring.ofNat_succ (α := F) k
    by_parts
  ofNat_eq_natCast k := congrArg real (Lean.Grind.Semiring.ofNat_eq_natCast k)
  intCast_ofNat k := congrArg real (Lean.Grind.Ring.intCast_ofNat k)
  intCast_neg k := by
    show real ((-k : Int) : F) = -real (k : F)
    rw [Lean.Grind.Ring.intCast_neg]
    by_parts
  neg_zsmul k q := by
    show real ((-k : Int) : F) * q = -(real (k : F) * q)
    rw [Lean.Grind.Ring.intCast_neg]
    by_parts
  zsmul_natCast_eq_nsmul k q := congrArg (real · * q) (Lean.Grind.Ring.intCast_natCast k)

theorem real_central (x : F) : Central (real x) := by
  intro q
  by_parts

end

variable [OrderedField F]

/-- The order is needed only here: squares that add up to zero are all zero. -/
theorem square_ne_zero {q : Quaternion F} (nonzero : q ≠ 0) : q.square ≠ 0 := by
  have sign (x : F) : x = 0 ∧ x ^ 2 = 0 ∨ 0 < x ^ 2 := by
    by_cases zero : x = 0
    · grind
    · exact .inr (Lean.Grind.OrderedRing.sq_pos zero)
  intro vanish
  apply nonzero
  have signs := And.intro (And.intro (sign q.a) (sign q.b)) (And.intro (sign q.c) (sign q.d))
  unfold square at vanish
  by_parts

end Quaternion

open Quaternion

variable {F : Type}

instance quaternions_divide [OrderedField F] :
    DivisionRing (Quaternion F)
  := by
  refine { one_ne_zero := ?_, mul_inv := ?_, inv_mul := ?_ }
  · exact fun same => Lean.Grind.Field.zero_ne_one (congrArg Quaternion.a same).symm
  all_goals
    intro q nonzero
    have cancel := Lean.Grind.Field.mul_inv_cancel (square_ne_zero nonzero)
    to_parts
    generalize q.square⁻¹ = scale at cancel ⊢
    unfold square at cancel
    and_intros <;> grind

-- That alone would allow any operations. Once + and * are known, the laws fix 0, 1, - and ⁻¹.
theorem quaternions_operations [OrderedField F] :
    let H : DivisionRing (Quaternion F) := quaternions_divide
    H.toAdd = partwise ∧ H.toMul = hamilton
  := by
  exact ⟨rfl, rfl⟩

theorem quaternions_fit [OrderedField F] (q : Quaternion F) :
    Quadratic q ∧ (Central q ↔ q.b = 0 ∧ q.c = 0 ∧ q.d = 0)
  := by
  refine ⟨?quadratic, ?only_real, ?all_real⟩
  case quadratic =>
    -- q² = 2 Re(q) q - |q|²
    refine ⟨real (2 * q.a), real (-q.square), real_central _, real_central _, ?_⟩
    unfold square
    by_parts
  case only_real =>
    intro central
    have with_i := central ⟨0, 1, 0, 0⟩
    have with_j := central ⟨0, 0, 1, 0⟩
    to_parts at with_i with_j
    grind
  case all_real =>
    rintro ⟨_, _, _⟩ p
    by_parts

/-- Ordered fields exist. The real numbers are another, but Lean's core does not construct them. -/
instance : OrderedField Rat where

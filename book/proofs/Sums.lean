/- The rules of finite sums in a ring. -/
import Definitions

export Lean.Grind.Semiring
  (add_zero mul_assoc mul_one one_mul zero_mul mul_zero pow_zero pow_succ)
export Lean.Grind.AddCommMonoid (zero_add)

attribute [simp] add_zero zero_add mul_one one_mul zero_mul mul_zero pow_zero

variable {R : Type} {m n : Nat}

@[simp] theorem sum_empty [Add R] [Zero R] (f : Fin 0 → R) : sum f = 0 := Fin.foldl_zero ..

/-- Split off the last term. Each rule below follows by induction on this. -/
theorem sum_succ [Add R] [Zero R] (f : Fin (n + 1) → R) :
    sum f = ∑ k, f (Fin.castSucc k) + f (Fin.last n) := Fin.foldl_succ_last ..

variable [Ring R]

theorem sum_congr {f g : Fin n → R} (same : ∀ k, f k = g k) : sum f = sum g :=
  congrArg sum (funext same)

theorem sum_eq_zero {f : Fin n → R} (vanish : ∀ k, f k = 0) : sum f = 0 := by
  induction n with
  | zero => exact sum_empty f
  | succ n ih => rw [sum_succ, ih fun k => vanish _, vanish, add_zero]

/-- A sum in which only one term can differ from zero is that term. -/
theorem sum_single {f : Fin n → R} (i : Fin n) (others : ∀ k, k ≠ i → f k = 0) :
    sum f = f i := by
  induction n with
  | zero => exact i.elim0
  | succ n ih =>
    cases i using Fin.lastCases with
    | last => rw [sum_succ, sum_eq_zero fun k => others _ (by grind), zero_add]
    | cast i =>
      rw [sum_succ, others (Fin.last n) (by grind), add_zero]
      exact ih i fun k other => others _ (mt Fin.castSucc_inj.mp other)

theorem sum_add (f g : Fin n → R) : ∑ k, (f k + g k) = sum f + sum g := by
  induction n with
  | zero => simp
  | succ n ih => simp only [sum_succ, ih]; grind

theorem sum_neg (f : Fin n → R) : ∑ k, -f k = -sum f := by
  induction n with
  | zero => simp only [sum_empty]; grind
  | succ n ih => simp only [sum_succ, ih]; grind

theorem sum_sub (f g : Fin n → R) : ∑ k, (f k - g k) = sum f - sum g := by
  simp only [Lean.Grind.Ring.sub_eq_add_neg, sum_add, sum_neg]

theorem mul_sum (c : R) (f : Fin n → R) : c * sum f = ∑ k, c * f k := by
  induction n with
  | zero => simp
  | succ n ih => simp only [sum_succ, Lean.Grind.Semiring.left_distrib, ih]

theorem sum_mul (f : Fin n → R) (c : R) : sum f * c = ∑ k, f k * c := by
  induction n with
  | zero => simp
  | succ n ih => simp only [sum_succ, Lean.Grind.Semiring.right_distrib, ih]

theorem sum_swap (f : Fin m → Fin n → R) : ∑ i, ∑ j, f i j = ∑ j, ∑ i, f i j := by
  induction m with
  | zero => exact (sum_empty _).trans (sum_eq_zero fun _ => sum_empty _).symm
  | succ m ih => simp only [sum_succ, sum_add, ih]

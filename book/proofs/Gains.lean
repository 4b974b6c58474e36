/- The three gains are one gain, and what it does to the companion form. Any ring will do. -/
import Form

variable {R : Type} [Ring R] {n : Nat} {a d : Fin n → R}
variable {A Ci T Ti : Mat R n n} {B : Mat R n 1}

/-- Feedback adds the gain's entries to the coefficients, and changes nothing else. -/
theorem companion_feedback (K : Mat R 1 n) :
    companion a - (e_n : Mat R n 1) * K = companion fun k => a k + K 0 k := by
  funext i j
  simp only [Mat.sub_apply, Mat.outer_apply, companion, e_n]
  split <;> grind

/-- So exactly one row turns a into d. -/
theorem companion_feedback_iff (K : Mat R 1 n) :
    companion a - (e_n : Mat R n 1) * K = companion d ↔ K = Kc a d := by
  rw [companion_feedback]
  constructor
  · intro same
    rw [← companion_injective same]
    exact Mat.row_ext fun k => by grind [Kc]
  · rintro rfl
    exact congrArg companion (funext fun k => by grind [Kc])

/-- For central coefficients, t a(A) has each coefficient in front. -/
theorem mul_evaluate (central : ∀ k, Central (d k)) (t : Mat R 1 n) :
    t * evaluate d A = onRows d t A := by
  simp only [evaluate, onRows, Mat.mul_add, Mat.mul_sum, Mat.mul_smul (central _)]

namespace CompanionForm

/-- The gain Kc T⁻¹ leaves the plant in companion form, with the same T and the polynomial d. -/
theorem closed_loop (form : CompanionForm A B T Ti a) (d : Fin n → R) :
    CompanionForm (A - B * (Kc a d * Ti)) B T Ti d := by
  obtain ⟨inverse, state, input⟩ := form
  refine ⟨inverse, ?_, input⟩
  rw [Mat.mul_sub, Mat.sub_mul, state, ← Mat.mul_assoc, input, Mat.mul_assoc,
    inverse.symm.cancel_right, companion_feedback_iff]

/-- Kc T⁻¹ is ∑ (d k - a k) tA^k, and the part with the a k is tA^n, by the last row of Ac. -/
theorem gain_eq_onRows (form : CompanionForm A B T Ti a) (controllable : Inverse (ctrb A B) Ci) :
    Kc a d * Ti = onRows d ((e_nT : Mat R 1 n) * Ci) A := by
  obtain rfl := form.formula controllable
  generalize (e_nT : Mat R 1 n) * Ci = t at form ⊢
  refine Mat.row_ext fun j => ?_
  have annihilates : onRows a t A 0 j = 0 := by rw [(shift_iff t).mp form.shift]; rfl
  calc (Kc a d * rows t A) 0 j
      = ∑ k, (d k * rows t A k j - a k * rows t A k j) :=
        sum_congr fun k => by simp only [Kc]; grind
    _ = onRows d t A 0 j - onRows a t A 0 j := by simp only [sum_sub, onRows_apply]; grind
    _ = onRows d t A 0 j := by grind

end CompanionForm

/-
A left zero is similar to a right zero. The paper cites this from Gordon and Motzkin.

If z² = sz + p with s and p central, then on the solutions of that quadratic any polynomial equals
one of the first degree. For the first degree the claim is plain: zc + b = 0 gives c(c⁻¹zc) + b = 0.
-/
import Classes

variable {R : Type} {n : Nat}

section
variable [Ring R] {s p x y : R}

theorem Central.add (first : Central x) (second : Central y) : Central (x + y) := fun q => by
  rw [Lean.Grind.Semiring.right_distrib, Lean.Grind.Semiring.left_distrib, first, second]

theorem Central.mul (first : Central x) (second : Central y) : Central (x * y) := fun q => by
  rw [mul_assoc, second, ← mul_assoc, first, mul_assoc]

/-- The remainder of λ^k by the quadratic has central coefficients. -/
theorem power_remainder (s_central : Central s) (p_central : Central p) (k : Nat) :
    ∃ u v : R, Central u ∧ Central v ∧ ∀ z : R, z * z = s * z + p → z ^ k = u * z + v := by
  induction k with
  | zero => exact ⟨0, 1, fun _ => by simp, fun _ => by simp, fun _ _ => by simp⟩
  | succ k ih =>
    obtain ⟨u, v, u_central, v_central, power⟩ := ih
    refine ⟨u * s + v, u * p, (u_central.mul s_central).add v_central, u_central.mul p_central, ?_⟩
    intro z quadratic
    calc z ^ (k + 1) = u * (z * z) + v * z := by rw [pow_succ, power z quadratic]; grind
      _ = (u * s + v) * z + u * p := by rw [quadratic]; grind

/-- On the solutions of z² = sz + p, `right` is cz + b and `left` is zc + b, for one c and b. -/
def FirstDegree (s p : R) (right left : R → R) :=
  ∃ c b : R, ∀ z : R, z * z = s * z + p → right z = c * z + b ∧ left z = z * c + b

theorem FirstDegree.add {f g f' g' : R → R} :
    FirstDegree s p f g → FirstDegree s p f' g' →
    FirstDegree s p (fun z => f z + f' z) (fun z => g z + g' z) := by
  rintro ⟨c, b, first⟩ ⟨c', b', second⟩
  refine ⟨c + c', b + b', fun z quadratic => ?_⟩
  simp only [first z quadratic, second z quadratic]
  constructor <;> grind

theorem FirstDegree.sum {f g : Fin n → R → R} (terms : ∀ k, FirstDegree s p (f k) (g k)) :
    FirstDegree s p (fun z => ∑ k, f k z) (fun z => ∑ k, g k z) := by
  induction n with
  | zero => exact ⟨0, 0, fun _ _ => by simp⟩
  | succ n ih => simpa only [sum_succ] using (ih fun k => terms k.castSucc).add (terms (Fin.last n))

theorem FirstDegree.term (s_central : Central s) (p_central : Central p) (c : R) (k : Nat) :
    FirstDegree s p (fun z => c * z ^ k) (fun z => z ^ k * c) := by
  obtain ⟨u, v, u_central, v_central, power⟩ := power_remainder s_central p_central k
  refine ⟨c * u, c * v, fun z quadratic => ?_⟩
  simp only [power z quadratic]
  constructor
  · grind
  · rw [Lean.Grind.Semiring.right_distrib, v_central c, mul_assoc, u_central, mul_assoc]

end

theorem LeftZero.similar_to_right [DivisionRing R] {a : Fin n → R} {z : R}
    (zero : LeftZero a z) (quadratic : Quadratic z) : ∃ w, RightZero a w ∧ Similar z w := by
  obtain ⟨s, p, s_central, p_central, z_solves⟩ := quadratic
  have term := FirstDegree.term s_central p_central
  obtain ⟨c, b, reduced⟩ := (FirstDegree.sum fun k => term (a k) k.val).add (term 1 n)
  simp only [one_mul, mul_one] at reduced
  have left : z * c + b = 0 := (reduced z z_solves).2 ▸ zero
  by_cases constant : c = 0
  · -- The remainder is zero, so z is a right zero itself.
    refine ⟨z, (reduced z z_solves).1.trans ?_, .refl z⟩
    simpa [constant] using left
  · -- Otherwise take w = c⁻¹zc, which solves the same quadratic.
    let w := c⁻¹ * z * c
    have swap : c * w = z * c := by simp [w, ← mul_assoc, DivisionRing.mul_inv c constant]
    have w_solves : w * w = s * w + p :=
      calc w * w = c⁻¹ * (z * z) * c := by rw [mul_assoc _ c, swap]; grind
        _ = c⁻¹ * s * z * c + c⁻¹ * p * c := by rw [z_solves]; grind
        _ = s * w + p := by
          rw [← s_central, ← p_central, inv_mul_cancel_right constant]
          simp only [w, mul_assoc]
    refine ⟨w, (reduced w w_solves).1.trans ?_, Similar.symm ⟨c, constant, rfl⟩⟩
    rw [swap, left]

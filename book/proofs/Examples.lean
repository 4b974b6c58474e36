/-
The theorems are not empty, and Theorem 6 needs its real coefficients: the paper's Examples 1 and
3(c), over any ordered field. A quaternion a + bi + cj + dk is written ⟨a, b, c, d⟩.
-/
import Quaternions
import Theorems

/-- A list of two, to write rows and columns with. -/
def two {X : Type} (first second : X) : Fin 2 → X := fun k => if k = 0 then first else second

namespace Example

variable (F : Type) [OrderedField F]

/-- (9) -/
def A : Mat (Quaternion F) 2 2 :=
  two (two ⟨1, 0, 0, 0⟩ ⟨0, 1, 0, 0⟩) (two ⟨0, 0, 1, 0⟩ ⟨0, 0, 0, 1⟩)
def B : Mat (Quaternion F) 2 1 := fun i _ => two ⟨1, 0, 0, 0⟩ ⟨0, 0, 0, 1⟩ i

/-- (10) -/
def C : Mat (Quaternion F) 2 2 :=
  two (two ⟨1, 0, 0, 0⟩ ⟨1, 0, -1, 0⟩) (two ⟨0, 0, 0, 1⟩ ⟨-1, 0, 1, 0⟩)

/-- (11) -/
def Ci : Mat (Quaternion F) 2 2 :=
  two (two ⟨1/2, 0, 0, -1/2⟩ ⟨1/2, 0, 0, -1/2⟩) (two ⟨1/4, 1/4, 1/4, 1/4⟩ ⟨-1/4, 1/4, -1/4, 1/4⟩)

/-- (12) -/
def Ti : Mat (Quaternion F) 2 2 :=
  two (two ⟨1/4, 1/4, 1/4, 1/4⟩ ⟨-1/4, 1/4, -1/4, 1/4⟩) (two ⟨1/2, 0, 0, 1/2⟩ ⟨-1/2, 0, 0, -1/2⟩)

/-- (13) -/
def T : Mat (Quaternion F) 2 2 :=
  two (two ⟨0, -1, 0, -1⟩ ⟨1, 0, 0, 0⟩) (two ⟨0, -1, 0, -1⟩ ⟨0, 0, 0, 1⟩)

/-- (14) -/
def Ac : Mat (Quaternion F) 2 2 :=
  two (two ⟨0, 0, 0, 0⟩ ⟨1, 0, 0, 0⟩) (two ⟨1, -1, 1, -1⟩ ⟨1, 1, -1, 1⟩)

/-- (15) -/
def a : Fin 2 → Quaternion F := two ⟨-1, 1, -1, 1⟩ ⟨-1, -1, 1, -1⟩

/-- (26), in the fractions that the paper rounds. -/
def d : Fin 2 → Quaternion F := two ⟨8/3, -1, -4/3, 1/3⟩ ⟨3, -2/3, -1/3, -1/3⟩

/-- The gain of Example 3(c), likewise. -/
def K : Mat (Quaternion F) 1 2 := fun _ => two ⟨7/2, 4/3, -1/2, 3⟩ ⟨-3/2, 2, -1/2, -5/3⟩

/-- The polynomial that this gain gives the closed loop, in place of d. -/
def achieved : Fin 2 → Quaternion F := two ⟨11/3, 0, 1, -2⟩ ⟨25/6, -1/6, -3/2, 1/2⟩

/-- Write out the entries of an equation between these matrices. -/
macro "to_entries" place:(Lean.Parser.Tactic.location)? : tactic =>
  `(tactic| simp [funext_iff, Fin.forall_fin_two, Fin.forall_fin_one, Mat.mul_apply, Mat.one_apply,
    Mat.pow_succ, pow_succ, sum_succ, two, ctrb, companion, e_n, e_nT, A, B, C, Ci, Ti, T,
    Ac, a, d, K, achieved] $(place)?)

theorem controllable : Inverse (ctrb (A F) (B F)) (Ci F) := by
  unfold Inverse
  to_entries
  by_parts

theorem form : CompanionForm (A F) (B F) (T F) (Ti F) (a F) := by
  refine { inverse := ⟨?_, ?_⟩, state := ?_, input := ?_ }
  all_goals
    to_entries
    by_parts

/-- Ackermann's formula, applied to d although d is not real, gives the printed gain. -/
theorem gain : ackermann (A F) (Ci F) (d F) = K F := by
  unfold ackermann evaluate
  to_entries
  by_parts

/-- That is the gain of Theorem 5 for another polynomial. -/
theorem gain_matches : K F = Kc (a F) (achieved F) * Ti F := by
  unfold Kc
  to_entries
  by_parts

/-- The target asks for the pole -1 + j. -/
theorem pole_wanted : RightZero (d F) ⟨-1, 0, 1, 0⟩ := by
  unfold RightZero
  to_entries
  by_parts

/-- No pole has the real part -1. The paper prints the real parts -0.48 and -3.7. -/
theorem pole_missed (z : Quaternion F) (zero : RightZero (achieved F) z) : z.a ≠ -1 := by
  obtain ⟨w, x, y, z⟩ := z
  rintro rfl
  unfold RightZero at zero
  to_entries at zero
  to_parts at zero
  grobner

/-- Similar quaternions have one real part, because pq and qp have. -/
theorem real_part {q r : Quaternion F} : Similar q r → q.a = r.a := by
  rintro ⟨α, nonzero, rfl⟩
  have turn (p q : Quaternion F) : (p * q).a = (q * p).a := by simp only [Quaternion.mul_def]; grind
  rw [turn, ← mul_assoc, DivisionRing.mul_inv α nonzero, one_mul]

end Example

open Example

theorem example1 (F : Type) [OrderedField F] :
    ctrb (A F) (B F) = C F ∧ Inverse (C F) (Ci F) ∧
    CompanionForm (A F) (B F) (T F) (Ti F) (a F) ∧
    companion (a F) = Ac F
  := by
  have printed_C : ctrb (A F) (B F) = C F := by
    to_entries
    by_parts
  have printed_Ac : companion (a F) = Ac F := by
    to_entries
    by_parts
  exact ⟨printed_C, printed_C ▸ controllable F, form F, printed_Ac⟩

theorem theorem6_needs_real (F : Type) [OrderedField F] :
    ∃ (A Ci : Mat (Quaternion F) 2 2) (B : Mat _ 2 1) (d : Fin 2 → _),
      Inverse (ctrb A B) Ci ∧
      spectrum (A - B * ackermann A Ci d) ≠ classes (RightZero d)
  := by
  refine ⟨A F, Ci F, B F, d F, controllable F, fun placed => ?_⟩
  -- By Theorem 5, the spectrum is that of the achieved polynomial. It would hold [-1 + j].
  rw [gain, gain_matches, theorem5_spectrum (form F)] at placed
  obtain ⟨z, zero, same_class⟩ : classes (RightZero (achieved F)) (Similar ⟨-1, 0, 1, 0⟩) :=
    placed ▸ ⟨_, pole_wanted F, rfl⟩
  have similar : Similar z ⟨-1, 0, 1, 0⟩ := same_class ▸ Similar.refl _
  exact pole_missed F z zero (real_part F similar)

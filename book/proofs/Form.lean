/-
Theorem 1, over any ring. All that is used of the row t is (8): t A^k B is 0 for k < n - 1, and 1
for k = n - 1. That makes the rows t, tA, ... invertible, by back-substitution.
-/
import Companion

variable {R : Type} [Ring R] {m n : Nat} {a : Fin n → R}
variable {A Ci T Ti : Mat R n n} {B : Mat R n 1} {t : Mat R 1 n}

/-- The two ways to write (8): by the columns of 𝒞, or by the rows of T⁻¹. -/
theorem rows_mul_input_iff : rows t A * B = (e_n : Mat R n 1) ↔ t * ctrb A B = e_nT := by
  have same (k : Fin n) : (rows t A * B) k 0 = (t * ctrb A B) 0 k := by
    rw [rows_mul, Mat.mul_assoc]
    rfl
  constructor
  · exact fun input => Mat.row_ext fun k => by rw [← same, input]; rfl
  · exact fun last => Mat.column_ext fun k => by rw [same, last]; rfl

/-- (8), entry by entry: the product of T⁻¹ and 𝒞 is unit anti-triangular. -/
theorem anti_triangular (input : rows t A * B = (e_n : Mat R n 1)) (i j : Nat) (bound : i + j < n) :
    (t * A ^ i * (A ^ j * B)) 0 0 = if i + j + 1 = n then 1 else 0 := by
  rw [← Mat.mul_assoc, Mat.mul_assoc t, ← Mat.pow_add]
  exact congrFun (congrFun input ⟨i + j, bound⟩) 0

/-- Solve T⁻¹x = y from the top. A multiple of A^(n-1-r) B mends row r and spares those above. -/
theorem rows_onto (input : rows t A * B = (e_n : Mat R n 1)) (y : Mat R n m) :
    ∃ x : Mat R n m, rows t A * x = y := by
  have first_rows (r : Nat) (bound : r ≤ n) :
      ∃ x : Mat R n m, ∀ i j, i.val < r → (rows t A * x) i j = y i j := by
    induction r with
    | zero => exact ⟨0, by omega⟩
    | succ r ih =>
      obtain ⟨x, solved⟩ := ih (by omega)
      let error : Mat R 1 m := fun _ j => y ⟨r, bound⟩ j - (rows t A * x) ⟨r, bound⟩ j
      refine ⟨x + A ^ (n - 1 - r) * B * error, fun i j within => ?_⟩
      rw [Mat.mul_add, Mat.add_apply, ← Mat.mul_assoc, Mat.outer_apply, rows_mul t (_ * B),
        anti_triangular input _ _ (by omega)]
      by_cases above : i.val < r
      · rw [if_neg (by omega), solved i j above, zero_mul, add_zero]
      · obtain rfl : i = ⟨r, bound⟩ := by grind
        rw [if_pos (by grind)]
        grind
  obtain ⟨x, solved⟩ := first_rows n (Nat.le_refl n)
  exact ⟨x, funext fun i => funext fun j => solved i j i.isLt⟩

/-- If T⁻¹𝒞c = 0, then the rows of c vanish one by one, from the last to the first. -/
theorem rows_kernel (input : rows t A * B = (e_n : Mat R n 1)) {c : Mat R n m}
    (vanish : rows t A * ctrb A B * c = 0) (k : Fin n) (j : Fin m) : c k j = 0 := by
  let i : Fin n := ⟨n - 1 - k.val, by omega⟩
  have entry (l : Fin n) (bound : l.val ≤ k.val) :
      (rows t A * ctrb A B) i l = if i.val + l.val + 1 = n then 1 else 0 :=
    anti_triangular input i.val l.val (by grind)
  have others (l : Fin n) (other : l ≠ k) : (rows t A * ctrb A B) i l * c l j = 0 := by
    by_cases _later : k.val < l.val
    · rw [rows_kernel input vanish l j, mul_zero]
    · rw [entry l (by omega), if_neg (by grind), zero_mul]
  have row_i := congrFun (congrFun vanish i) j
  rwa [Mat.mul_apply, sum_single k others, entry k (by omega), if_pos (by grind), one_mul] at row_i
termination_by n - k.val

/-- Existence, with the formulas (7) and (8). The polynomial is read from the row t A^n T. -/
theorem form_exists (controllable : Inverse (ctrb A B) Ci) :
    ∃ T a, CompanionForm A B T (rows ((e_nT : Mat R 1 n) * Ci) A) a := by
  generalize last_row : (e_nT : Mat R 1 n) * Ci = t
  have input : rows t A * B = (e_n : Mat R n 1) := by
    rw [rows_mul_input_iff, ← last_row, controllable.symm.cancel_right]
  have kernel (x : Mat R n n) (vanish : rows t A * x = 0) : x = 0 := by
    rw [← controllable.cancel_left x, ← Mat.mul_assoc] at vanish
    have coordinates : Ci * x = 0 := funext fun k => funext (rows_kernel input vanish k)
    rw [← controllable.cancel_left x, coordinates, Mat.mul_zero]
  obtain ⟨T, inverse⟩ := Inverse.of_solvable (rows_onto input) kernel
  let a : Fin n → R := fun k => -(t * A ^ n * T) 0 k
  have annihilates : onRows a t A = 0 := by
    refine Mat.row_ext fun j => ?_
    simp only [onRows_apply, a, Lean.Grind.Ring.neg_mul, sum_neg]
    rw [← Mat.mul_apply, inverse.cancel_right]
    exact Lean.Grind.Ring.neg_add_cancel _
  refine ⟨T, a, inverse, ?_, input⟩
  rw [(shift_iff t).mpr annihilates, inverse.symm.cancel_right]

namespace CompanionForm

theorem shift (form : CompanionForm A B T Ti a) : Ti * A = companion a * Ti := by
  rw [← form.state, form.inverse.cancel_right]

/-- Any T⁻¹ that gives the form has rows w, wA, ... with w𝒞 = e_nT. So it is (7), with (8). -/
theorem formula (form : CompanionForm A B T Ti a) (controllable : Inverse (ctrb A B) Ci) :
    Ti = rows ((e_nT : Mat R 1 n) * Ci) A := by
  obtain ⟨w, rfl⟩ := eq_rows_of_shift form.shift
  rw [← rows_mul_input_iff.mp form.input, controllable.cancel_right]

end CompanionForm

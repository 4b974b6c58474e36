/- Similarity classes in a division ring, and how eigenvalues follow them. -/
import Matrices

variable {R : Type} {n : Nat}

/-- A similar matrix has the same eigenvalues: move the eigenvector along. Any ring will do. -/
theorem Eigenvalue.of_intertwine [Ring R] {A M T Ti : Mat R n n} {z : R}
    (inverse : Inverse T Ti) (swap : A * T = T * M) : Eigenvalue M z → Eigenvalue A z := by
  rintro ⟨v, nonzero, eigen⟩
  refine ⟨T * v, fun vanish => nonzero ?_, ?_⟩
  · rw [← inverse.symm.cancel_left v, vanish, Mat.mul_zero]
  · rw [← Mat.mul_assoc, swap, Mat.mul_assoc, eigen, Mat.mul_scaled]

theorem eigenvalue_similar [Ring R] {A M T Ti : Mat R n n}
    (inverse : Inverse T Ti) (similar : Ti * A * T = M) : Eigenvalue A = Eigenvalue M := by
  subst similar
  funext z
  refine propext ⟨.of_intertwine inverse.symm ?_, .of_intertwine inverse ?_⟩
  · rw [inverse.cancel_right]
  · rw [Mat.mul_assoc, inverse.cancel_left]

variable [DivisionRing R] {q r s α : R}

open DivisionRing

theorem mul_inv_cancel_right (nonzero : α ≠ 0) (q : R) : q * α * α⁻¹ = q := by
  rw [mul_assoc, mul_inv α nonzero, mul_one]

theorem inv_mul_cancel_right (nonzero : α ≠ 0) (q : R) : q * α⁻¹ * α = q := by
  rw [mul_assoc, inv_mul α nonzero, mul_one]

theorem eq_zero_of_mul (nonzero : α ≠ 0) (vanish : q * α = 0) : q = 0 := by
  rw [← mul_inv_cancel_right nonzero q, vanish, zero_mul]

/-- Similarity, without an inverse. -/
theorem similar_iff : Similar q r ↔ ∃ α : R, α ≠ 0 ∧ α * q = r * α := by
  constructor
  · rintro ⟨α, nonzero, rfl⟩
    exact ⟨α, nonzero, by simp [← mul_assoc, mul_inv α nonzero]⟩
  · rintro ⟨α, nonzero, swap⟩
    exact ⟨α, nonzero, by rw [mul_assoc, ← swap, ← mul_assoc, inv_mul α nonzero, one_mul]⟩

theorem Similar.refl (q : R) : Similar q q := similar_iff.mpr ⟨1, one_ne_zero, by simp⟩

theorem Similar.symm : Similar q r → Similar r q := by
  rintro ⟨α, nonzero, rfl⟩
  refine similar_iff.mpr ⟨α⁻¹, fun vanish => one_ne_zero (R := R) ?_, ?_⟩
  · rw [← mul_inv α nonzero, vanish, mul_zero]
  · rw [mul_inv_cancel_right nonzero]

theorem Similar.trans (first : Similar q r) (second : Similar r s) : Similar q s := by
  obtain ⟨α, α_nonzero, α_swap⟩ := similar_iff.mp first
  obtain ⟨β, β_nonzero, β_swap⟩ := similar_iff.mp second
  refine similar_iff.mpr ⟨β * α, mt (eq_zero_of_mul α_nonzero) β_nonzero, ?_⟩
  rw [mul_assoc, α_swap, ← mul_assoc, β_swap, mul_assoc]

/-- Q gives the same classes as P if it picks, from P, at least one member of each class. -/
theorem classes_eq {P Q : R → Prop} (subset : ∀ z, Q z → P z)
    (meets : ∀ z, P z → ∃ w, Q w ∧ Similar z w) : classes P = classes Q := by
  funext S
  refine propext ⟨?_, fun ⟨z, member, same⟩ => ⟨z, subset z member, same⟩⟩
  rintro ⟨z, member, rfl⟩
  obtain ⟨w, chosen, similar⟩ := meets z member
  exact ⟨w, chosen, funext fun _ => propext ⟨similar.symm.trans, similar.trans⟩⟩

/-- Rescaling an eigenvector on the right moves its eigenvalue through the class. -/
theorem Eigenvalue.of_similar {A : Mat R n n} (similar : Similar q r) :
    Eigenvalue A r → Eigenvalue A q := by
  rintro ⟨v, nonzero, eigen⟩
  obtain ⟨α, α_nonzero, swap⟩ := similar_iff.mp similar
  refine ⟨fun i j => v i j * α, fun vanish => nonzero ?_, ?_⟩
  · funext i j
    exact eq_zero_of_mul α_nonzero (congrFun (congrFun vanish i) j)
  · simp only [Mat.mul_scaled, eigen, mul_assoc, swap]

/-- So the spectrum holds the class of z just when z itself is an eigenvalue. -/
theorem spectrum_iff {A : Mat R n n} : spectrum A (Similar q) ↔ Eigenvalue A q := by
  refine ⟨?_, fun eigen => ⟨q, eigen, rfl⟩⟩
  rintro ⟨r, eigen, same⟩
  exact eigen.of_similar (same ▸ Similar.refl r)

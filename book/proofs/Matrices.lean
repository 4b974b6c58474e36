/- The rules of matrix algebra over a ring, none of which swaps two entries. -/
import Sums

namespace Mat

variable {R : Type} [Ring R] {l m n r : Nat}

/-! ### Entries -/

@[simp] theorem zero_apply (i j) : (0 : Mat R m n) i j = 0 := rfl
theorem one_apply (i j) : (1 : Mat R n n) i j = if i = j then 1 else 0 := rfl
@[simp] theorem add_apply (M N : Mat R m n) (i j) : (M + N) i j = M i j + N i j := rfl
@[simp] theorem sub_apply (M N : Mat R m n) (i j) : (M - N) i j = M i j - N i j := rfl
@[simp] theorem smul_apply (c : R) (M : Mat R m n) (i j) : (c • M) i j = c * M i j := rfl

theorem mul_apply (M : Mat R l m) (N : Mat R m n) (i j) :
    (M * N) i j = ∑ k, M i k * N k j := rfl

@[simp] theorem sum_apply (M : Fin r → Mat R m n) (i j) : sum M i j = ∑ k, M k i j := by
  induction r with
  | zero => simp
  | succ r ih => simp only [sum_succ, add_apply, ih]

omit [Ring R] in
theorem row_ext {u v : Mat R 1 n} (same : ∀ j, u 0 j = v 0 j) : u = v := by
  funext i j
  rw [Fin.fin_one_eq_zero i, same]

omit [Ring R] in
theorem column_ext {u v : Mat R n 1} (same : ∀ i, u i 0 = v i 0) : u = v := by
  funext i j
  rw [Fin.fin_one_eq_zero j, same]

/-- A column times a row has no sum to take. -/
theorem outer_apply (u : Mat R m 1) (v : Mat R 1 n) (i j) : (u * v) i j = u i 0 * v 0 j := by
  simp [mul_apply, sum_succ]

/-! ### Products -/

protected theorem mul_assoc (L : Mat R l m) (M : Mat R m n) (N : Mat R n r) :
    L * M * N = L * (M * N) := by
  funext i j
  simp only [mul_apply, sum_mul, mul_sum, mul_assoc]
  exact sum_swap _

@[simp] protected theorem one_mul (M : Mat R m n) : (1 : Mat R m m) * M = M := by
  funext i j
  rw [mul_apply, sum_single i fun k other => by simp [one_apply, other.symm]]
  simp [one_apply]

@[simp] protected theorem mul_one (M : Mat R m n) : M * (1 : Mat R n n) = M := by
  funext i j
  rw [mul_apply, sum_single j fun k other => by simp [one_apply, other]]
  simp [one_apply]

@[simp] protected theorem zero_mul (M : Mat R m n) : (0 : Mat R l m) * M = 0 := by
  funext i j
  exact sum_eq_zero fun _ => zero_mul _

@[simp] protected theorem mul_zero (M : Mat R l m) : M * (0 : Mat R m n) = 0 := by
  funext i j
  exact sum_eq_zero fun _ => mul_zero _

theorem mul_add (L : Mat R l m) (M N : Mat R m n) : L * (M + N) = L * M + L * N := by
  funext i j
  simp only [mul_apply, add_apply, ← sum_add, Lean.Grind.Semiring.left_distrib]

theorem add_mul (L M : Mat R l m) (N : Mat R m n) : (L + M) * N = L * N + M * N := by
  funext i j
  simp only [mul_apply, add_apply, ← sum_add, Lean.Grind.Semiring.right_distrib]

theorem mul_sub (L : Mat R l m) (M N : Mat R m n) : L * (M - N) = L * M - L * N := by
  funext i j
  simp only [mul_apply, sub_apply, ← sum_sub]
  exact sum_congr fun _ => by grind

theorem sub_mul (L M : Mat R l m) (N : Mat R m n) : (L - M) * N = L * N - M * N := by
  funext i j
  simp only [mul_apply, sub_apply, ← sum_sub]
  exact sum_congr fun _ => by grind

protected theorem mul_sum (L : Mat R l m) (M : Fin r → Mat R m n) :
    L * sum M = ∑ k, L * M k := by
  induction r with
  | zero => simp
  | succ r ih => simp only [sum_succ, mul_add, ih]

protected theorem sum_mul (M : Fin r → Mat R l m) (N : Mat R m n) :
    sum M * N = ∑ k, M k * N := by
  induction r with
  | zero => simp
  | succ r ih => simp only [sum_succ, add_mul, ih]

theorem smul_mul (c : R) (M : Mat R l m) (N : Mat R m n) : (c • M) * N = c • (M * N) := by
  funext i j
  simp only [mul_apply, smul_apply, mul_sum, mul_assoc]

/-- Only a central number can step in front of a matrix. This is where "real" is needed. -/
theorem mul_smul {c : R} (central : Central c) (M : Mat R l m) (N : Mat R m n) :
    M * (c • N) = c • (M * N) := by
  funext i j
  simp only [mul_apply, smul_apply, mul_sum, ← mul_assoc, central (M _ _)]

/-- A number on the right of a product belongs to its last factor. -/
theorem mul_scaled (M : Mat R l m) (N : Mat R m n) (c : R) :
    M * (fun i j => N i j * c : Mat R m n) = fun i j => (M * N) i j * c := by
  funext i j
  simp only [mul_apply, sum_mul, mul_assoc]

/-! ### Powers -/

@[simp] protected theorem pow_zero (A : Mat R n n) : A ^ 0 = 1 := rfl
protected theorem pow_succ (A : Mat R n n) (k : Nat) : A ^ (k + 1) = A ^ k * A := rfl

theorem pow_add (A : Mat R n n) (j k : Nat) : A ^ (j + k) = A ^ j * A ^ k := by
  induction k with
  | zero => simp
  | succ k ih => rw [← Nat.add_assoc, Mat.pow_succ, Mat.pow_succ, ih, Mat.mul_assoc]

/-- (32): AT = TM carries over to every power. -/
theorem pow_intertwine {A T M : Mat R n n} (swap : A * T = T * M) (k : Nat) :
    A ^ k * T = T * M ^ k := by
  induction k with
  | zero => simp
  | succ k ih =>
    rw [Mat.pow_succ, Mat.pow_succ, Mat.mul_assoc, swap, ← Mat.mul_assoc, ih, Mat.mul_assoc]

end Mat

/-! ### Inverses -/

namespace Inverse

variable {R : Type} [Ring R] {m n : Nat} {M N N' : Mat R n n}

theorem symm (inverse : Inverse M N) : Inverse N M := ⟨inverse.2, inverse.1⟩

theorem cancel_left (inverse : Inverse M N) (X : Mat R n m) : M * (N * X) = X := by
  rw [← Mat.mul_assoc, inverse.1, Mat.one_mul]

theorem cancel_right (inverse : Inverse M N) (X : Mat R m n) : X * M * N = X := by
  rw [Mat.mul_assoc, inverse.1, Mat.mul_one]

theorem unique (first : Inverse M N) (second : Inverse M N') : N' = N := by
  rw [← first.cancel_right N', second.2, Mat.one_mul]

/-- M has an inverse if Mx = y always has a solution, and Mx = 0 has only x = 0. -/
theorem of_solvable (onto : ∀ y : Mat R n n, ∃ x : Mat R n n, M * x = y)
    (kernel : ∀ x : Mat R n n, M * x = 0 → x = 0) : ∃ N, Inverse N M := by
  obtain ⟨N, right⟩ := onto 1
  have difference : N * M - 1 = 0 := by
    apply kernel
    rw [Mat.mul_sub, ← Mat.mul_assoc, right, Mat.one_mul, Mat.mul_one]
    funext i j
    exact Lean.Grind.AddCommGroup.sub_self _
  refine ⟨N, ?_, right⟩
  funext i j
  exact Lean.Grind.AddCommGroup.sub_eq_zero_iff.mp (congrFun (congrFun difference i) j)

end Inverse

/-
What a companion matrix does, over any ring: it moves the rows of a matrix up by one, and puts a
combination of them last. So MA = Ac M says that the rows of M are w, wA, ... for one row w, and
that the polynomial, applied to these rows, gives zero.
-/
import Matrices

variable {R : Type} [Ring R] {m n : Nat} {a d : Fin n → R} {A M : Mat R n n}

theorem companion_mul_upper (M : Mat R n m) {i : Nat} (upper : i + 1 < n) (j : Fin m) :
    (companion a * M) ⟨i, by omega⟩ j = M ⟨i + 1, upper⟩ j := by
  have not_last : i + 1 ≠ n := by omega
  rw [Mat.mul_apply, sum_single ⟨i + 1, upper⟩]
  · simp [companion, not_last]
  · intro k other
    have : k.val ≠ i + 1 := by grind
    simp [companion, not_last, this]

theorem companion_mul_last (M : Mat R n m) {i : Fin n} (last : i.val + 1 = n) (j : Fin m) :
    (companion a * M) i j = -∑ k, a k * M k j := by
  simp only [Mat.mul_apply, companion, if_pos last, Lean.Grind.Ring.neg_mul, sum_neg]

/-- The polynomial can be read off the last row. -/
theorem companion_injective (same : companion a = companion d) : a = d := by
  funext k
  have positive := k.pos
  have last_row := congrFun (congrFun same ⟨n - 1, by omega⟩) k
  grind [companion]

theorem rows_mul (w : Mat R 1 n) (X : Mat R n m) (i j) :
    (rows w A * X) i j = (w * A ^ i.val * X) 0 j := rfl

/-- The polynomial applied to the rows w, wA, ..., with each coefficient in front. -/
def onRows (a : Fin n → R) (w : Mat R 1 n) (A : Mat R n n) : Mat R 1 n :=
  ∑ k, a k • (w * A ^ k.val) + w * A ^ n

theorem onRows_apply (w : Mat R 1 n) (j : Fin n) :
    onRows a w A 0 j = ∑ k, a k * rows w A k j + (w * A ^ n) 0 j := by
  simp [onRows, rows]

/-- The upper rows of MA = Ac M make each row of M the one before it, times A. -/
theorem eq_rows_of_shift (shift : M * A = companion a * M) : ∃ w, M = rows w A := by
  cases n with
  | zero => exact ⟨0, funext fun i => i.elim0⟩
  | succ n =>
    refine ⟨fun _ => M 0, funext fun ⟨i, bound⟩ => ?_⟩
    induction i with
    | zero => funext j; simp [rows]
    | succ i ih =>
      funext j
      rw [← companion_mul_upper (a := a) M bound, ← shift, Mat.mul_apply, ih (by omega),
        ← Mat.mul_apply, rows_mul, Mat.mul_assoc]
      rfl

/-- For such rows, only the last row of MA = Ac M is left to say anything. -/
theorem shift_iff (w : Mat R 1 n) :
    rows w A * A = companion a * rows w A ↔ onRows a w A = 0 := by
  have next (i j) : (rows w A * A) i j = (w * A ^ (i.val + 1)) 0 j := by
    rw [rows_mul, Mat.pow_succ, Mat.mul_assoc]
  have last_row (i j : Fin n) (last : i.val + 1 = n) :
      (rows w A * A) i j = (companion a * rows w A) i j ↔ onRows a w A 0 j = 0 := by
    rw [next, companion_mul_last _ last, onRows_apply, last]
    grind
  constructor
  · intro shift
    refine Mat.row_ext fun j => ?_
    have positive := j.pos
    exact (last_row ⟨n - 1, by omega⟩ j (by grind)).mp (by rw [shift])
  · intro vanish
    funext i j
    by_cases last : i.val + 1 = n
    · exact (last_row i j last).mpr (by rw [vanish]; rfl)
    · rw [next, companion_mul_upper (i := i.val) _ (by omega)]
      rfl

/-- (16): row i of a(A), seen through the rows, is the first such row times A^i. -/
theorem onRows_mul_pow (w : Mat R 1 n) (i : Nat) :
    onRows a w A * A ^ i = onRows a (w * A ^ i) A := by
  simp only [onRows, Mat.add_mul, Mat.sum_mul, Mat.smul_mul, Mat.mul_assoc, ← Mat.pow_add,
    Nat.add_comm]

/-- Theorem 2. The rows of I are w, w Ac, ..., so each row of a(Ac) is a multiple of a zero row. -/
theorem evaluate_companion (a : Fin n → R) : evaluate a (companion a) = 0 := by
  have shift : (1 : Mat R n n) * companion a = companion a * (1 : Mat R n n) := by simp
  obtain ⟨w, identity⟩ := eq_rows_of_shift shift
  have first_row : onRows a w (companion a) = 0 := (shift_iff w).mp (identity ▸ shift)
  funext i j
  have row_i (X : Mat R n n) : (w * companion a ^ i.val * X) 0 j = X i j := by
    rw [← rows_mul, ← identity, Mat.one_mul]
  calc evaluate a (companion a) i j
      = onRows a (w * companion a ^ i.val) (companion a) 0 j := by simp [evaluate, onRows, row_i]
    _ = 0 := by rw [← onRows_mul_pow, first_row, Mat.zero_mul]; rfl

/- Items 1 and 2 of Theorem 3: the right zeros, and the eigenvalues of a companion matrix. -/
import Classes
import Companion

variable {R : Type} {n : Nat} {a : Fin n → R} {z : R}

/-- The upper rows of Ac v = v z hold for v = [1, z, ...], and the last says that z is a zero. -/
theorem RightZero.eigenpair [Ring R] (nontrivial : (1 : R) ≠ 0) (zero : RightZero a z) :
    Eigenpair (companion a) (fun i _ => z ^ i.val) z := by
  constructor
  · intro vanish
    cases n with
    | zero => exact nontrivial (by simpa [RightZero] using zero)
    | succ n => exact nontrivial (by simpa using congrFun (congrFun vanish 0) 0)
  · funext i j
    show _ = z ^ i.val * z
    rw [← pow_succ]
    by_cases last : i.val + 1 = n
    · rw [companion_mul_last _ last, last]
      unfold RightZero at zero
      grind
    · exact companion_mul_upper (i := i.val) _ (by omega) j

/-- The upper rows of Ac v = v z force v = [x, xz, xz², ...]. -/
theorem Eigenpair.entries [Ring R] {v : Mat R n 1} (pair : Eigenpair (companion a) v z) :
    ∃ x, ∀ i, v i 0 = x * z ^ i.val := by
  cases n with
  | zero => exact ⟨0, fun i => i.elim0⟩
  | succ n =>
    refine ⟨v 0 0, fun ⟨i, bound⟩ => ?_⟩
    induction i with
    | zero => simp
    | succ i ih =>
      rw [← companion_mul_upper (a := a) v bound, pair.2]
      simp only [ih (by omega), pow_succ, mul_assoc]

/-- The last row then says that x z x⁻¹ is a right zero. -/
theorem Eigenvalue.similar_to_zero [DivisionRing R] (eigen : Eigenvalue (companion a) z) :
    ∃ w, RightZero a w ∧ Similar z w := by
  obtain ⟨v, pair⟩ := eigen
  obtain ⟨x, entries⟩ := pair.entries
  have positive : 0 < n :=
    Nat.pos_of_ne_zero fun empty => pair.1 (funext fun i => absurd i.isLt (by omega))
  have nonzero : x ≠ 0 := fun vanish => pair.1 (Mat.column_ext fun i => by simp [entries, vanish])
  have last_row : ∑ k, a k * (x * z ^ k.val) + x * z ^ n = 0 := by
    have last : n - 1 + 1 = n := by omega
    have row := congrFun (congrFun pair.2 ⟨n - 1, by omega⟩) 0
    rw [companion_mul_last _ last] at row
    simp only [entries, mul_assoc, ← pow_succ, last] at row
    grind
  let w := x * z * x⁻¹
  have swap : w * x = x * z := inv_mul_cancel_right nonzero _
  have powers (k : Nat) : w ^ k * x = x * z ^ k := by
    induction k with
    | zero => simp
    | succ k ih => rw [pow_succ, pow_succ, mul_assoc, swap, ← mul_assoc, ih, mul_assoc]
  refine ⟨w, eq_zero_of_mul nonzero ?_, similar_iff.mpr ⟨x, nonzero, swap.symm⟩⟩
  simpa only [Lean.Grind.Semiring.right_distrib, sum_mul, mul_assoc, powers] using last_row

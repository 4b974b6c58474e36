/-
The paper's statements. The book shows each from its first line to its `:= by`, so each names all
that it assumes. R is the type of the entries, and n is the number of states.
-/
import Gains
import LeftZeros
import RightZeros

variable {R : Type} {n : Nat}

theorem theorem1 [Ring R] (A Ci : Mat R n n) (B : Mat R n 1)
    (controllable : Inverse (ctrb A B) Ci) :
    let Ti := rows (e_nT * Ci) A
    ∃ T a, CompanionForm A B T Ti a ∧
      ∀ T' Ti' a', CompanionForm A B T' Ti' a' →
        T' = T ∧ Ti' = Ti ∧ a' = a
  := by
  obtain ⟨T, a, form⟩ := form_exists controllable
  refine ⟨T, a, form, fun T' Ti' a' other => ?_⟩
  -- The formula fixes T⁻¹, which fixes T, and the two fix Ac.
  obtain rfl := other.formula controllable
  obtain rfl := form.inverse.symm.unique other.inverse.symm
  exact ⟨rfl, rfl, companion_injective (other.state.symm.trans form.state)⟩

theorem theorem2 [Ring R] (a : Fin n → R) :
    evaluate a (companion a) = 0
  := by
  exact evaluate_companion a

theorem theorem3_item1 [Ring R] (nontrivial : (1 : R) ≠ 0)
    (a : Fin n → R) (z : R) (zero : RightZero a z) :
    Eigenpair (companion a) (fun i _ => z ^ i.val) z
  := by
  exact zero.eigenpair nontrivial

theorem theorem3_item2 [DivisionRing R] (a : Fin n → R) :
    spectrum (companion a) = classes (RightZero a)
  := by
  apply classes_eq
  · exact fun z zero => ⟨_, zero.eigenpair DivisionRing.one_ne_zero⟩
  · exact fun z eigen => eigen.similar_to_zero

theorem theorem3_item3 [DivisionRing R] (a : Fin n → R) (z : R)
    (quadratic : Quadratic z) (zero : LeftZero a z) :
    Eigenvalue (companion a) z
  := by
  obtain ⟨w, right_zero, similar⟩ := zero.similar_to_right quadratic
  exact .of_similar similar ⟨_, right_zero.eigenpair DivisionRing.one_ne_zero⟩

-- Theorem 4 is Theorem 3, because A and Ac have the same eigenvalues.

theorem theorem4_item1 [Ring R] (nontrivial : (1 : R) ≠ 0)
    {A T Ti : Mat R n n} {B a} (form : CompanionForm A B T Ti a)
    (z : R) (zero : RightZero a z) : Eigenvalue A z
  := by
  rw [eigenvalue_similar form.inverse form.state]
  exact ⟨_, theorem3_item1 nontrivial a z zero⟩

theorem theorem4_item2 [DivisionRing R]
    {A T Ti : Mat R n n} {B a} (form : CompanionForm A B T Ti a) :
    spectrum A = classes (RightZero a)
  := by
  rw [spectrum, eigenvalue_similar form.inverse form.state]
  exact theorem3_item2 a

theorem theorem4_item3 [DivisionRing R]
    {A T Ti : Mat R n n} {B a} (form : CompanionForm A B T Ti a)
    (z : R) (quadratic : Quadratic z) (zero : LeftZero a z) :
    Eigenvalue A z
  := by
  rw [eigenvalue_similar form.inverse form.state]
  exact theorem3_item3 a z quadratic zero

theorem theorem5_gain [Ring R]
    {A T Ti : Mat R n n} {B a} (form : CompanionForm A B T Ti a)
    (d : Fin n → R) (K : Mat R 1 n) :
    companion a - e_n * (K * T) = companion d ↔ K = Kc a d * Ti
  := by
  rw [companion_feedback_iff]
  constructor
  · intro matched
    rw [← matched, form.inverse.cancel_right]
  · intro formula
    rw [formula, form.inverse.symm.cancel_right]

theorem theorem5_spectrum [DivisionRing R]
    {A T Ti : Mat R n n} {B a} (form : CompanionForm A B T Ti a)
    (d : Fin n → R) :
    spectrum (A - B * (Kc a d * Ti)) = classes (RightZero d)
  := by
  exact theorem4_item2 (form.closed_loop d)

theorem lemma1 [Ring R] {m : Nat} (p : Fin m → R)
    (real : ∀ k, Central (p k))
    (A Ac T : Mat R n n) (swap : A * T = T * Ac) :
    (∑ k, p k • A ^ k.val) * T = T * ∑ k, p k • Ac ^ k.val
  := by
  simp only [Mat.sum_mul, Mat.mul_sum, Mat.smul_mul, Mat.mul_smul (real _),
    Mat.pow_intertwine swap]

theorem theorem6_gain [Ring R]
    {A T Ti : Mat R n n} {B a} (form : CompanionForm A B T Ti a)
    {Ci} (controllable : Inverse (ctrb A B) Ci)
    (d : Fin n → R) (real : ∀ k, Central (d k)) :
    ackermann A Ci d = Kc a d * Ti
  := by
  rw [ackermann, mul_evaluate real, form.gain_eq_onRows controllable]

theorem theorem6 [DivisionRing R] (A Ci : Mat R n n) (B : Mat R n 1)
    (controllable : Inverse (ctrb A B) Ci)
    (d : Fin n → R) (real : ∀ k, Central (d k)) :
    spectrum (A - B * ackermann A Ci d) = classes (RightZero d)
  := by
  obtain ⟨T, a, form⟩ := form_exists controllable
  rw [theorem6_gain form controllable d real]
  exact theorem5_spectrum form d

-- Beyond the paper: with each coefficient in front of t, the formula holds for every target.

theorem every_target [Ring R]
    {A T Ti : Mat R n n} {B a} (form : CompanionForm A B T Ti a)
    {Ci} (controllable : Inverse (ctrb A B) Ci) (d : Fin n → R) :
    let t := e_nT * Ci
    ∑ k, d k • (t * A ^ k.val) + t * A ^ n = Kc a d * Ti
  := by
  exact (form.gain_eq_onRows controllable).symm

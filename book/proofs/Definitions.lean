/- The definitions that the theorems use. Indices start at 0. -/

-- The usual laws of a ring and of a field come with Lean.
export Lean.Grind (Ring Field)

variable {R : Type} {l m n : Nat}

-- Numbers

/-- A ring in which 1 ≠ 0, and all but 0 can be inverted. -/
class DivisionRing (R : Type) extends Ring R, Inv R where
  one_ne_zero : (1 : R) ≠ 0
  mul_inv : ∀ q : R, q ≠ 0 → q * q⁻¹ = 1
  inv_mul : ∀ q : R, q ≠ 0 → q⁻¹ * q = 1

/-- c commutes with everything: in ℍ, c is real. -/
def Central [Ring R] (c : R) := ∀ q : R, c * q = q * c

/-- q solves a quadratic with central coefficients. -/
def Quadratic [Ring R] (q : R) :=
  ∃ s p : R, Central s ∧ Central p ∧ q * q = s * q + p

/-- q and r are in one similarity class. -/
def Similar [DivisionRing R] (q r : R) :=
  ∃ α : R, α ≠ 0 ∧ q = α⁻¹ * r * α

/-- The set of classes {[z] : P z}. A set is a test for membership,
`R → Prop`, and so the class [z] is `Similar z`. -/
def classes [DivisionRing R] (P : R → Prop) :=
  fun (S : R → Prop) => ∃ z, P z ∧ S = Similar z

/-- f 0 + ... + f (n - 1), written ∑ k, f k. It ends at the next +. -/
def sum [Add R] [OfNat R 0] : {n : Nat} → (Fin n → R) → R
  | 0, _ => 0
  | n + 1, f => sum (fun k => f k.castSucc) + f (Fin.last n)
macro "∑ " k:ident ", " f:term:67 : term => `(sum fun $k => $f)

-- Matrices

/-- An m × n matrix has an entry for each i and j. -/
abbrev Mat (R : Type) (m n : Nat) := Fin m → Fin n → R

section
variable [Ring R]

/-- 0, the identity, +, -, the product, a power as a repeated product,
and c • M, which has c on the left of each entry. -/
instance : OfNat (Mat R m n) 0 := ⟨fun _ _ => 0⟩
instance : OfNat (Mat R n n) 1 := ⟨fun i j => if i = j then 1 else 0⟩
instance : Add (Mat R m n) := ⟨fun M N i j => M i j + N i j⟩
instance : Sub (Mat R m n) := ⟨fun M N i j => M i j - N i j⟩
instance : HMul (Mat R l m) (Mat R m n) (Mat R l n) :=
  ⟨fun M N i j => ∑ k, M i k * N k j⟩
instance : Pow (Mat R n n) Nat := ⟨fun M k => k.repeat (· * M) 1⟩
instance : SMul R (Mat R m n) := ⟨fun c M i j => c * M i j⟩

/-- N is the inverse of M, on both sides. -/
def Inverse (M N : Mat R n n) := M * N = 1 ∧ N * M = 1

/-- The last unit column, which is also Bc, and its transpose. -/
def e_n : Mat R n 1 := fun i _ => if i.val + 1 = n then 1 else 0
def e_nT : Mat R 1 n := fun i j => e_n j i

/-- (1): v is not zero, and A v = v z. -/
def Eigenpair (A : Mat R n n) (v : Mat R n 1) (z : R) :=
  v ≠ 0 ∧ A * v = fun i j => v i j * z

/-- z is a right eigenvalue of A. -/
def Eigenvalue (A : Mat R n n) (z : R) := ∃ v, Eigenpair A v z

-- Monic polynomials, given by a 0, ..., a (n - 1)

/-- z is a right zero, or a left zero. -/
def RightZero (a : Fin n → R) (z : R) :=
  ∑ k, a k * z ^ k.val + z ^ n = 0
def LeftZero (a : Fin n → R) (z : R) :=
  ∑ k, z ^ k.val * a k + z ^ n = 0

/-- The right evaluation at a matrix, a(A). -/
def evaluate (a : Fin n → R) (A : Mat R m m) : Mat R m m :=
  ∑ k, a k • A ^ k.val + A ^ n

-- Plants

/-- (3): the controllability matrix, [B, AB, ...]. -/
def ctrb (A : Mat R n n) (B : Mat R n 1) : Mat R n n :=
  fun i j => (A ^ j.val * B) i 0

/-- (7): the matrix with the rows t, tA, ... -/
def rows (t : Mat R 1 n) (A : Mat R n n) : Mat R n n :=
  fun i j => (t * A ^ i.val) 0 j

/-- (4): the matrix Ac, with -a in its last row. -/
def companion (a : Fin n → R) : Mat R n n := fun i j =>
  if i.val + 1 = n then -a j else if j.val = i.val + 1 then 1 else 0

/-- (6): T, with the inverse Ti, gives (A, B) the form (4).
Then a is the pair's companion polynomial, (17). -/
def CompanionForm (A : Mat R n n) (B : Mat R n 1)
    (T Ti : Mat R n n) (a : Fin n → R) :=
  Inverse T Ti ∧ Ti * A * T = companion a ∧ Ti * B = (e_n : Mat R n 1)

/-- (21): the row of differences d k - a k. -/
def Kc (a d : Fin n → R) : Mat R 1 n := fun _ k => d k - a k

/-- (28): Ackermann's gain, where Ci inverts `ctrb A B`. -/
def ackermann (A Ci : Mat R n n) (d : Fin n → R) : Mat R 1 n :=
  (e_nT : Mat R 1 n) * Ci * evaluate d A

end

/-- The right spectrum: the classes of the right eigenvalues. -/
def spectrum [DivisionRing R] (A : Mat R n n) :=
  classes (Eigenvalue A)

-- Quaternions

/-- ⟨a, b, c, d⟩ is a + bi + cj + dk, with parts in F. -/
@[ext] structure Quaternion (F : Type) where (a b c d : F)

/-- Their sum, and Hamilton's product. -/
instance [Field R] : Add (Quaternion R) :=
  ⟨fun p q => ⟨p.a + q.a, p.b + q.b, p.c + q.c, p.d + q.d⟩⟩
instance [Field R] : Mul (Quaternion R) := ⟨fun p q =>
  ⟨p.a * q.a - p.b * q.b - p.c * q.c - p.d * q.d,
   p.a * q.b + p.b * q.a + p.c * q.d - p.d * q.c,
   p.a * q.c - p.b * q.d + p.c * q.a + p.d * q.b,
   p.a * q.d + p.b * q.c - p.c * q.b + p.d * q.a⟩⟩

/-- A field with an order that fits + and *, such as ℚ or ℝ. -/
class OrderedField (F : Type) extends Field F, LE F, LT F,
  Std.IsLinearOrder F, Std.LawfulOrderLT F, Lean.Grind.OrderedRing F

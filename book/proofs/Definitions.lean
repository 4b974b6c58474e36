-- What the statements use. Indices start at 0.
-- The usual laws of a ring and of a field come with Lean.
export Lean.Grind (Ring Field)
variable {R F : Type} {l m n : Nat}

/-- f 0 + ... + f (n - 1), written ∑ k, f k. It ends at the next +. -/
def sum [Add R] [Zero R] (f : Fin n → R) :=
  Fin.foldl n (fun total k => total + f k) 0
macro "∑ " k:ident ", " f:term:67 : term => `(sum fun $k => $f)

/-- An m × n matrix has an entry in R for each i and j. -/
abbrev Mat (R : Type) (m n : Nat) := Fin m → Fin n → R

section AnyRing
variable [Ring R]

/-- For matrices: 0, the identity 1, +, -, the product, a power as a
repeated product, and c • M, with c on the left of each entry. -/
instance : OfNat (Mat R m n) 0 := ⟨fun _ _ => 0⟩
instance : OfNat (Mat R n n) 1 := ⟨fun i j => if i = j then 1 else 0⟩
instance : Add (Mat R m n) := ⟨fun M N i j => M i j + N i j⟩
instance : Sub (Mat R m n) := ⟨fun M N i j => M i j - N i j⟩
@[default_instance low] -- lets a product infer the size of e_n
instance : HMul (Mat R l m) (Mat R m n) (Mat R l n) :=
  ⟨fun M N i j => ∑ k, M i k * N k j⟩
instance : Pow (Mat R n n) Nat := ⟨fun M k => k.repeat (· * M) 1⟩
instance : SMul R (Mat R m n) := ⟨fun c M i j => c * M i j⟩

/-- N is the inverse of M, on both sides. -/
def Inverse (M N : Mat R n n) := M * N = 1 ∧ N * M = 1

/-- The last unit column, which is also Bc, and its transpose. -/
def e_n : Mat R n 1 := fun i _ => if i.val + 1 = n then 1 else 0
def e_nT : Mat R 1 n := fun i j => e_n j i

/-- (1): v is not zero, and A v = v z. So z is a right eigenvalue. -/
def Eigenpair (A : Mat R n n) (v : Mat R n 1) (z : R) :=
  v ≠ 0 ∧ A * v = fun i j => v i j * z
def Eigenvalue (A : Mat R n n) (z : R) := ∃ v, Eigenpair A v z

/-- (5): a monic polynomial is given by a 0, ..., a (n - 1). Its right
zeros, its left zeros, and its right evaluation at a matrix. -/
def RightZero (a : Fin n → R) (z : R) :=
  ∑ k, a k * z ^ k.val + z ^ n = 0
def LeftZero (a : Fin n → R) (z : R) :=
  ∑ k, z ^ k.val * a k + z ^ n = 0
def evaluate (a : Fin n → R) (A : Mat R n n) : Mat R n n :=
  ∑ k, a k • A ^ k.val + A ^ n

/-- (3): the controllability matrix, [B, AB, ...]. -/
def ctrb (A : Mat R n n) (B : Mat R n 1) : Mat R n n :=
  fun i j => (A ^ j.val * B) i 0

/-- (7): the matrix with the rows t, tA, ... -/
def rows (t : Mat R 1 n) (A : Mat R n n) : Mat R n n :=
  fun i j => (t * A ^ i.val) 0 j

/-- (4): Ac, with ones above the diagonal and -a in its last row. -/
def companion (a : Fin n → R) : Mat R n n := fun i j =>
  if i.val + 1 = n then -a j else if j.val = i.val + 1 then 1 else 0

/-- (6): three conditions, by which T gives (A, B) the form (4).
Then a is the pair's companion polynomial, (17). -/
structure CompanionForm (A : Mat R n n) (B : Mat R n 1)
    (T Ti : Mat R n n) (a : Fin n → R) : Prop where
  inverse : Inverse T Ti
  state : Ti * A * T = companion a
  input : Ti * B = (e_n : Mat R n 1)

/-- (21): the row of differences, for the target polynomial d. -/
def Kc (a d : Fin n → R) : Mat R 1 n := fun _ k => d k - a k

/-- (28): Ackermann's gain, where Ci inverts `ctrb A B`. -/
def ackermann (A Ci : Mat R n n) (d : Fin n → R) : Mat R 1 n :=
  e_nT * Ci * evaluate d A

/-- c commutes with everything: in ℍ, c is real. -/
def Central (c : R) := ∀ q : R, c * q = q * c

/-- q solves a quadratic with central coefficients. -/
def Quadratic (q : R) :=
  ∃ s p : R, Central s ∧ Central p ∧ q * q = s * q + p

end AnyRing

/-- A ring in which 1 ≠ 0, and all but 0 can be inverted. -/
class DivisionRing (R : Type) extends Ring R, Inv R where
  one_ne_zero : (1 : R) ≠ 0
  mul_inv : ∀ q : R, q ≠ 0 → q * q⁻¹ = 1
  inv_mul : ∀ q : R, q ≠ 0 → q⁻¹ * q = 1

/-- q and r are in one similarity class. -/
def Similar [DivisionRing R] (q r : R) :=
  ∃ α : R, α ≠ 0 ∧ q = α⁻¹ * r * α

/-- The set of classes {[z] : P z}. A set is a test for membership,
`R → Prop`, and so the class [z] is `Similar z`. -/
def classes [DivisionRing R] (P : R → Prop) :=
  fun (S : R → Prop) => ∃ z, P z ∧ S = Similar z

/-- The right spectrum: the classes of the right eigenvalues. -/
def spectrum [DivisionRing R] (A : Mat R n n) := classes (Eigenvalue A)

/-- ⟨a, b, c, d⟩ is a + bi + cj + dk, with parts in F. -/
@[ext] structure Quaternion (F : Type) where (a b c d : F)

/-- Their sum, and Hamilton's product. -/
instance partwise [Field F] : Add (Quaternion F) :=
  ⟨fun p q => ⟨p.a + q.a, p.b + q.b, p.c + q.c, p.d + q.d⟩⟩
instance hamilton [Field F] : Mul (Quaternion F) := ⟨fun p q =>
  ⟨p.a * q.a - p.b * q.b - p.c * q.c - p.d * q.d,
   p.a * q.b + p.b * q.a + p.c * q.d - p.d * q.c,
   p.a * q.c - p.b * q.d + p.c * q.a + p.d * q.b,
   p.a * q.d + p.b * q.c - p.c * q.b + p.d * q.a⟩⟩

/-- A field with an order that fits + and *, such as ℚ or ℝ. -/
class OrderedField (F : Type) extends Field F, LE F, LT F,
  Std.IsLinearOrder F, Std.LawfulOrderLT F, Lean.Grind.OrderedRing F

namespace GpuPrev.Designs;

/// <summary>Some persons: their number, and the sums of their weights and of those weights' squares.</summary>
internal readonly record struct Persons(double Count, double Weight, double Squares)
{
    /// <summary>The mean weight, with each person counted by their weight.</summary>
    public double TypicalWeight => Squares / Weight;

    /// <summary>
    /// Kish's (Σ w)² / Σ w²: the size of a simple sample as precise, if weights and results are unrelated.
    /// </summary>
    public double KishSize => Weight * Weight / Squares;

    public static Persons operator +(Persons left, Persons right) =>
        new(left.Count + right.Count, left.Weight + right.Weight, left.Squares + right.Squares);

    public Persons Plus(double count, double each) => this + new Persons(count, count * each, count * each * each);

    /// <summary>The same persons, with every weight multiplied.</summary>
    public Persons Times(double factor) => new(Count, Weight * factor, Squares * factor * factor);
}

using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Where a regression's data are. The coordinates are the terms' coefficients, the three of
/// <see cref="LevelChart{T}"/>, and each random term's log sd. The outputs are the same on their natural scales: the
/// effects, the intercept, the logits of 1 - Sp and of Se, and the log sds. The walks' values at each time follow them.
/// </summary>
internal struct RegressionLayout
{
    // In the reals, the Factors of Se and of 1 - Sp come first. LevelChart says what the next three mean.
    public const int FalsePositivePrior = FactorField.Count;
    public const int Trade = 2 * FactorField.Count;
    public const int Apparent = Trade + 1;
    public const int Softness = Trade + 2;
    public const int InterceptVariance = Trade + 3;

    // A cell, in the reals. Its entries' values follow, and their outputs' numbers are in the integers.
    public const int Positive = 0;
    public const int Negative = 1;

    /// <summary>Tested over positive, and then over negative; 1 where that count is zero.</summary>
    public const int InverseShares = 2;

    /// <summary>Its weight in the mean of the cells' odds.</summary>
    public const int Weight = 4;
    public const int Values = 5;

    // A term, in the integers.
    public const int FirstCoefficient = 0;
    public const int CoefficientCount = 1;

    /// <summary>For a walk, the output of its first time, and where its basis is; otherwise 0.</summary>
    public const int FirstTime = 2;
    public const int Basis = 3;
    public const int TermIntegers = 4;

    // A term, in the reals.
    public const int PriorPrecision = 0;

    /// <summary>The sum of its coefficients' information.</summary>
    public const int TotalInformation = 1;

    /// <summary>One over its number of groups; 0 for a walk and for the slopes.</summary>
    public const int GroupShare = 2;

    /// <summary>The coordinate of its sd is log sd + Follows · log visibility.</summary>
    public const int Follows = 3;
    public const int TermReals = 4;

    // A coefficient, in the reals. ModelTerm says what they mean.
    public const int Spread = 0;
    public const int Information = 1;
    public const int Pull = 2;
    public const int Bend = 3;
    public const int Lean = 4;

    /// <summary>Its multiple in the sum that the intercept's prior is for.</summary>
    public const int InLevel = 5;
    public const int CoefficientReals = 6;

    /// <summary>The sampler's key comes first.</summary>
    private const int FirstInteger = 4;

    public int Cells;

    /// <summary>How many outputs each cell's logit is a weighted sum of, besides the intercept.</summary>
    public int Entries;

    /// <summary>How many terms have a standard deviation. One more, the last, holds all the slopes.</summary>
    public int RandomTerms;

    /// <summary>The intercept's place, which is also the number of coefficients.</summary>
    public int Intercept;
    public int Outputs;

    public readonly int FalsePositive => Intercept + 1;

    public readonly int Sensitivity => Intercept + 2;

    public readonly int LogDeviations => Intercept + 3;

    public readonly int Dimensions => LogDeviations + RandomTerms;

    /// <summary>A chain's scratch has the likelihood's derivative by each output, then that of the mean odds.</summary>
    public readonly int OddsSlopes => Outputs;

    /// <summary>And then each cell's odds, but for the intercept.</summary>
    public readonly int RelativeOdds => 2 * Outputs;

    public readonly int ScratchLength => RelativeOdds + Cells;

    public readonly int EndOfCells => Cell(Cells);

    public readonly int IntegerLength => EntriesOf(Cells);

    public static int TermInIntegers(int term) => FirstInteger + (term * TermIntegers);

    public static int TermInReals(int term) => InterceptVariance + 1 + (term * TermReals);

    public readonly int Coefficient(int coefficient) => TermInReals(RandomTerms + 1) + (coefficient * CoefficientReals);

    public readonly int Cell(int cell) => Coefficient(Intercept) + (cell * (Values + Entries));

    public readonly int EntriesOf(int cell) => TermInIntegers(RandomTerms + 1) + (cell * Entries);
}

using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Where a regression's data are. The coordinates are the terms' coefficients, the three of
/// <see cref="TestCoordinates{T}"/>, and each random term's log sd. The outputs are the same on their natural scales: the
/// coefficients, the intercept, the logits of 1 - Sp and of Se, and the log sds. The effects of any term that has other
/// effects than its coefficients come last.
/// </summary>
internal struct RegressionLayout
{
    // In the reals, the Factors of Se and of 1 - Sp come first. TestConstants says what the next three mean.
    public const int FalsePositivePrior = FactorField.Count;
    public const int Substitution = 2 * FactorField.Count;
    public const int Apparent = Substitution + 1;
    public const int Smoothing = Substitution + 2;
    public const int InterceptVariance = Substitution + 3;

    // A cell, in the reals: its weight in the mean of the cells' odds, its entries' values, and the likelihood's data.
    // The numbers of its entries' outputs are in the integers.
    public const int Weight = 0;
    public const int Values = 1;

    // A term, in the integers.
    public const int Kind = 0;
    public const int FirstCoefficient = 1;
    public const int CoefficientCount = 2;
    public const int FirstEffect = 3;
    public const int EffectCount = 4;

    /// <summary>Where the data begin that only its own kind reads, such as a basis or a sparse precision matrix.</summary>
    public const int OwnReals = 5;
    public const int OwnIntegers = 6;
    public const int TermIntegers = 7;

    // A term, in the reals.
    public const int PriorPrecision = 0;

    /// <summary>The sum of its coefficients' information.</summary>
    public const int TotalInformation = 1;

    /// <summary>One over its number of coefficients, if their mean cannot be told from the intercept; otherwise 0.</summary>
    public const int MeanShare = 2;

    /// <summary>The coordinate of its sd is log sd + PredictiveExponent · log v, where v is the predictive value.</summary>
    public const int PredictiveExponent = 3;
    public const int TermReals = 4;

    // A coefficient, in the reals. Recentring says what they mean.
    public const int RelativeDeviation = 0;
    public const int Information = 1;
    public const int ScaledMean = 2;
    public const int MeanOffset = 3;
    public const int OffsetPerSensitivity = 4;

    /// <summary>Its multiple in the sum that the intercept's prior is for.</summary>
    public const int InInterceptPrior = 5;
    public const int CoefficientReals = 6;

    /// <summary>The sampler's key comes first.</summary>
    private const int FirstInteger = 4;

    public int Cells;

    /// <summary>How many reals a cell has.</summary>
    public int CellLength;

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

    /// <summary>Where the likelihood's data are, within a cell.</summary>
    public readonly int Observed => Values + Entries;

    /// <summary>A chain's scratch has the likelihood's derivative by each output, then that of the mean odds.</summary>
    public readonly int MeanOddsGradient => Outputs;

    /// <summary>And then each cell's odds, without the intercept.</summary>
    public readonly int RelativeOdds => 2 * Outputs;

    public readonly int ScratchLength => RelativeOdds + Cells;

    /// <summary>The terms' own data follow these.</summary>
    public readonly int SharedReals => Cell(Cells);

    public readonly int SharedIntegers => EntriesOf(Cells);

    public static int TermInIntegers(int term) => FirstInteger + (term * TermIntegers);

    public static int TermInReals(int term) => InterceptVariance + 1 + (term * TermReals);

    public readonly int Coefficient(int coefficient) => TermInReals(RandomTerms + 1) + (coefficient * CoefficientReals);

    public readonly int Cell(int cell) => Coefficient(Intercept) + (cell * CellLength);

    public readonly int EntriesOf(int cell) => TermInIntegers(RandomTerms + 1) + (cell * Entries);
}

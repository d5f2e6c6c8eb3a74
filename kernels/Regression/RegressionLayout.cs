using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Where a regression's data are. The coordinates are the terms' coefficients, the three of
/// <see cref="TestCoordinates{T}"/>, each random term's log sd, and the logit of each spatial term's mixing. The outputs are
/// in the same places: the effects, the intercept, the logits of 1 - Sp and of Se, the log sds and the logits. Last comes
/// each random term's level, which belongs to the intercept, and is zero unless the term is a field.
/// </summary>
internal struct RegressionLayout
{
    // In the reals, the Factors of Se and of 1 - Sp come first. TestConstants says what the next three mean.
    public const int FalsePositivePrior = FactorField.Count;
    public const int Substitution = 2 * FactorField.Count;
    public const int Apparent = Substitution + 1;
    public const int Smoothing = Substitution + 2;
    public const int InterceptVariance = Substitution + 3;

    /// <summary>γ, in the overall logit.</summary>
    public const int Power = Substitution + 4;

    // A term, in the integers.
    public const int Kind = 0;
    public const int FirstCoefficient = 1;
    public const int CoefficientCount = 2;

    /// <summary>The coordinate of its mixing, or 0 if it has none.</summary>
    public const int Mixing = 3;

    /// <summary>Where a field's own data and scratch begin.</summary>
    public const int OwnReals = 4;
    public const int OwnIntegers = 5;
    public const int OwnScratch = 6;

    /// <summary>How many other terms it is nested in, which come later in the terms' order, and where its effects' parents end.</summary>
    public const int ParentCount = 7;

    public const int ParentIntegers = 8;
    public const int TermIntegers = 9;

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

    /// <summary>How many reals the likelihood has for a cell.</summary>
    public int CellLength;

    /// <summary>How many covariate patterns there are, and how many effects each has.</summary>
    public int PatternCount;
    public int PatternEntries;

    /// <summary>Likewise for the units.</summary>
    public int UnitCount;
    public int UnitEntries;

    /// <summary>How many terms have a standard deviation. One more, the last, holds all the slopes.</summary>
    public int RandomTerms;

    /// <summary>How many of them have a mixing too.</summary>
    public int MixedTerms;

    /// <summary>The intercept's place, which is also the number of coefficients.</summary>
    public int Intercept;

    public readonly int FalsePositive => Intercept + 1;

    public readonly int Sensitivity => Intercept + 2;

    public readonly int LogDeviations => Intercept + 3;

    public readonly int Mixings => LogDeviations + RandomTerms;

    public readonly int Dimensions => Mixings + MixedTerms;

    public readonly int Levels => Dimensions;

    public readonly int Outputs => Levels + RandomTerms;

    /// <summary>A chain's scratch has the derivative by each effect, and then the patterns' arrays and the units'.</summary>
    public readonly LogitParts Patterns
    {
        [MethodImpl(Inline)]
        get => new(PatternCount, PatternEntries, Observed(Cells), EndOfUnit(UnitCount), scratch: Intercept);
    }

    public readonly LogitParts Units
    {
        [MethodImpl(Inline)]
        get =>
            new(
                UnitCount,
                UnitEntries,
                Patterns.ValuesOf(PatternCount),
                Patterns.EffectsOf(PatternCount),
                scratch: Intercept + (LogitParts.Arrays * PatternCount)
            );
    }

    /// <summary>The fields' own data and scratch follow these.</summary>
    public readonly int SharedReals => Units.ValuesOf(UnitCount);

    public readonly int SharedIntegers => Units.EffectsOf(UnitCount);

    public readonly int SharedScratch => Intercept + (LogitParts.Arrays * (PatternCount + UnitCount));

    public static int TermInIntegers(int term) => FirstInteger + (term * TermIntegers);

    public static int TermInReals(int term) => Power + 1 + (term * TermReals);

    [MethodImpl(Inline)]
    public readonly int Coefficient(int coefficient) => TermInReals(RandomTerms + 1) + (coefficient * CoefficientReals);

    /// <summary>In the reals: its weight in the overall logit.</summary>
    [MethodImpl(Inline)]
    public readonly int WeightOfCell(int cell) => Coefficient(Intercept) + cell;

    /// <summary>In the reals: the likelihood's data.</summary>
    [MethodImpl(Inline)]
    public readonly int Observed(int cell) => WeightOfCell(Cells) + (cell * CellLength);

    /// <summary>In the integers.</summary>
    [MethodImpl(Inline)]
    public readonly int PatternOfCell(int cell) => TermInIntegers(RandomTerms + 1) + cell;

    /// <summary>In the integers: the first cell after the unit's.</summary>
    [MethodImpl(Inline)]
    public readonly int EndOfUnit(int unit) => PatternOfCell(Cells) + unit;
}

using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Multitest;

/// <summary>
/// Where the data and the working values of several tests lie.
/// <para>
/// The <i>variables</i> are each population's prevalence, each test's Se and Sp, and for each dependent pair the shares
/// of the largest possible covariance among the diseased and the healthy; then mu and psi, if the prevalences share a
/// Beta. A <i>slot</i> is one factor of a pattern's chance: a test's result, a pair's two results, or 1 for a test that
/// was not done.
/// </para>
/// </summary>
internal readonly struct MultitestLayout(
    int populations,
    int tests,
    int pairs,
    int patterns,
    int cells,
    bool sharesPrior
)
{
    public const int Diseased = 0;
    public const int Healthy = 1;
    public const int Classes = 2;

    public const int NotDone = 0;

    private const int FirstInteger = 4;

    public readonly int Populations = populations;
    public readonly int Tests = tests;
    public readonly int Pairs = pairs;

    /// <summary>How many different patterns of results were seen.</summary>
    public readonly int Patterns = patterns;

    /// <summary>How many combinations of a population and a pattern were.</summary>
    public readonly int Cells = cells;

    private readonly int _sharedVariables = sharesPrior ? 2 : 0;

    public bool SharesPrior => _sharedVariables > 0;

    public int Mu => Covariance(Pairs, Diseased);

    /// <summary>Its coordinate is log psi, and its figure log(1 + psi).</summary>
    public int LogPsi => Mu + 1;

    public int Variables => Mu + _sharedVariables;

    public int Slots => PairSlot(Pairs);

    // The reals. A prior is laid out as in FactorField, and has a floor after it.
    // That of the prevalence is mu's, if they share a Beta.
    public static int PrevalencePrior => 0;

    public int Counts => TestPrior(Tests, Diseased);

    /// <summary>Zero for the default prior of psi, which is no Gamma.</summary>
    public int PsiShape => Counts + Cells;

    public int PsiRate => PsiShape + 1;

    public int LogMeanSize => PsiShape + 2;

    public int RealLength => SharesPrior ? RoughSubjects(Populations, Diseased) : PsiShape;

    // The integers.
    public int PatternSlots => PairTests(Pairs);

    /// <summary>Each population's first cell, and then the end of the last.</summary>
    public int FirstCells => PatternSlots + (Patterns * Tests);

    public int CellPatterns => FirstCells + Populations + 1;

    public int IntegerLength => CellPatterns + Cells;

    // A chain's scratch: for each class, the chance of each slot and pattern, and the subjects expected to have it.
    public int ScratchLength => TestLines(Tests);

    /// <summary>The slot of a positive result. That of a negative one follows.</summary>
    public static int TestSlot(int test) => 1 + (2 * test);

    /// <summary>The prior of Se for the diseased, and of Sp for the healthy.</summary>
    public static int TestPrior(int test, int health) => (1 + (Classes * test) + health) * (FactorField.Count + 1);

    /// <summary>The integer that is a pair's first test. The second follows.</summary>
    public static int PairTests(int pair) => FirstInteger + (2 * pair);

    /// <summary>The first of four slots: both positive, only the first, only the second, and neither.</summary>
    public int PairSlot(int pair) => TestSlot(Tests) + (4 * pair);

    /// <summary>The variable that is Se for the diseased, and Sp for the healthy.</summary>
    public int Accuracy(int test, int health) => Populations + (Classes * test) + health;

    public int Covariance(int pair, int health) => Accuracy(Tests + pair, health);

    /// <summary>
    /// In the reals: a first guess at how many of a population are in a class. It only steers the sampler.
    /// </summary>
    public int RoughSubjects(int population, int health) => LogMeanSize + 1 + (Classes * population) + health;

    /// <summary>After those, three <see cref="Line{T}"/>s for each test.</summary>
    public int TestLines(int test) => SlotChances(Classes) + (6 * test);

    public int SlotChances(int health) => health * 2 * (Slots + Patterns);

    public int PatternChances(int health) => SlotChances(health) + Slots;

    public int SlotSubjects(int health) => PatternChances(health) + Patterns;

    public int PatternSubjects(int health) => SlotSubjects(health) + Slots;
}

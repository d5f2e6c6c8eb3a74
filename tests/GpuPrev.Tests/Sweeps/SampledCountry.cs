namespace GpuPrev.Tests.Sweeps;

/// <summary>A kind of finite population, and of survey.</summary>
/// <param name="Prevalence">The reference group's. The other's is half as much again.</param>
/// <param name="Villages">How many each stratum has. Each gives the same sample, so they set the weights.</param>
/// <param name="Drawn">How many villages are drawn in each.</param>
/// <param name="Test">The test.</param>
internal sealed record CountryKind(double Prevalence, int[] Villages, int Drawn, TrueTest Test)
{
    /// <summary>
    /// Whether the old are twice as often ill and answer a third as often, which a census must make up for.
    /// </summary>
    public bool NeedsCensus { get; init; }

    /// <summary>The villages' coefficient of variation.</summary>
    public double Patchiness { get; init; } = 0.7;
}

/// <summary>A country of villages, in which every person is ill or well, and a two-stage sample of it.</summary>
internal sealed class SampledCountry
{
    private const int PersonsInCell = 50;
    private const int DrawnInCell = 9;

    private static readonly string[] Groups = ["A", "B"];
    private static readonly string[] Ages = ["young", "old"];

    private readonly Dictionary<string, (double Ill, double Persons)> _byGroup = Groups.ToDictionary(
        group => group,
        _ => (0.0, 0.0)
    );

    public SampledCountry(CountryKind kind, Dice dice)
    {
        // The groups live side by side, as the sexes do, or in villages of their own.
        bool shareVillages = dice.Chance(0.5);
        foreach ((int stratum, int villages) in kind.Villages.Index())
        {
            double level = kind.Prevalence * dice.LogUniform(0.6, 1.6);
            for (int village = 0; village < villages; village++)
            {
                double own = dice.GroupPrevalence(level, psi: 1 / (level * kind.Patchiness * kind.Patchiness));
                for (int cell = 0; cell < 4; cell++)
                {
                    string group = Groups[shareVillages ? cell % 2 : stratum % 2];
                    bool isOld = cell >= 2;
                    double risk = own * (group == "B" ? 1.5 : 1) * (isOld && kind.NeedsCensus ? 2 : 1);
                    int ill = (int)dice.Positives(PersonsInCell, Math.Min(risk, 1));
                    _byGroup[group] = (_byGroup[group].Ill + ill, _byGroup[group].Persons + PersonsInCell);

                    // The villages are in random order, so the first ones are a random sample.
                    if (village < kind.Drawn)
                    {
                        int answering = isOld && kind.NeedsCensus ? DrawnInCell / 3 : DrawnInCell;
                        Sample.Add(
                            new(Positives(dice, ill, answering, kind.Test), answering)
                            {
                                Weight = (double)villages / kind.Drawn * PersonsInCell / DrawnInCell,
                                Stratum = $"{stratum}",
                                Cluster = $"{village}",
                                Group = group,
                                CensusCells = kind.NeedsCensus ? [Ages[isOld ? 1 : 0]] : [],
                            }
                        );
                    }
                }
            }
        }

        Censuses = kind.NeedsCensus
            ? [Ages.ToDictionary(age => age, _ => 2.0 * PersonsInCell * kind.Villages.Sum())]
            : null;
    }

    public List<Respondents> Sample { get; } = [];

    public Dictionary<string, double>[] Censuses { get; }

    public double Prevalence => _byGroup.Values.Sum(group => group.Ill) / _byGroup.Values.Sum(group => group.Persons);

    public double Truth(Measure measure) => measure == Measure.Difference ? Of("B") - Of("A") : Of("B") / Of("A");

    /// <summary>Draws persons without replacement, and tests each.</summary>
    private static int Positives(Dice dice, int ill, int drawn, TrueTest test)
    {
        int positives = 0;
        for (int left = PersonsInCell; left > PersonsInCell - drawn; left--)
        {
            bool isIll = dice.Chance((double)ill / left);
            ill -= isIll ? 1 : 0;
            positives += dice.Chance(isIll ? test.Sensitivity : 1 - test.Specificity) ? 1 : 0;
        }

        return positives;
    }

    private double Of(string group) => _byGroup[group].Ill / _byGroup[group].Persons;
}

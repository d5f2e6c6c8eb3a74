# The design of Flor and others (2020), BMC Public Health 20:1135, Table 1.
version: 1

# A number is fixed, a [list] is a grid, and uniform, beta, integers and choose are drawn anew for each set.
prevalence: uniform(0, 1)
se: uniform(0.6, 1)
sp: uniform(0.6, 1)
n: integers(50, 2000)

# The validation studies' sizes. "known" means that the analyst is told the true value.
n_se: choose(50, 100, 200, 500, 1000, 2000, 5000)
n_sp: choose(50, 100, 200, 500, 1000, 2000, 5000)

sets: 1000
replicates: 1000

methods: [wald, wilson, clopper-pearson, sterne, blaker, lang-reiczigel, bayes]
levels: [0.95]
prior: beta(1, 1)
interval: hdi
ess: 10000

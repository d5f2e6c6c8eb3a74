# How well must a test be validated before a rare disease can be measured with it?
version: 1
prevalence: [0.01, 0.05]
se: 0.85
sp: 0.99
n: 2000
n_se: 100
n_sp: [100, 400, 2000]
replicates: 500
methods: [blaker, lang-reiczigel, bayes]
